//! What is pasted along with C.

use lrmend_c11::C;
use lrmend_testkit::{assert_no_debris, assert_one_error, assert_pastes_are_named};

#[test]
fn every_paste_is_named() {
    let program =
        "#include <stdio.h>\nint main(void) {\n    int a = 1;\n\n    printf(\"%d\\n\", a);\n}\n";
    assert_pastes_are_named(&C::new(), program, "    int a = 2;\n");
}

#[test]
fn a_conflict_leaves_no_error_at_the_end_of_the_text() {
    let sides = "<<<<<<< HEAD\nint f(int a) {\n=======\nint f(long a) {\n>>>>>>> wide\n";
    let (text, meant) =
        (format!("{sides}    return a;\n}}\n"), "int f(int a) {\n    return a;\n}\n");
    assert_one_error(&C::new(), &text, "merge conflict", meant);
}

#[test]
fn slips_on_lines_that_look_like_debris_are_slips() {
    for text in [
        "int t[] = {\n1, 2,\n2, 4\n3, 6,\n};\n",
        "int t[] = {\n-1, 2 3,\n+4, 5,\n};\n",
        "void f(void) {\n--a\n++b;\n}\n",
        "void f(int a) {\n    switch (a) {\n    1: g();\n    case 2: h();\n    }\n}\n",
        "/*\n=======\n*/ int a b c;\n",
    ] {
        assert_no_debris(&C::strict(), text);
    }
}

#[test]
fn a_lost_quote_is_not_named_if_the_next_repair_removes_its_string() {
    let text = "typedef int T;\n\
                _Static_assert ( a ;& a ? a : a - a != a ? a : sizeof ( int ( ) ) , \"\" \"\" ) ;\n\
                _Bool * const  \" ) ;\n}\nconst a ( ) {\n  _Static_assert ( a - a ? a : a , \"\" ) ;\n}\n";
    let strict = lrmend_c11::C::strict();
    let fixed = lrmend::apply_repairs(text, &lrmend::check(&strict, text));
    assert_eq!(lrmend::check(&strict, &fixed), []);
}
