//! Comments with no closer.

use lrmend_c11::C;
use lrmend_testkit::assert_closed;

#[test]
fn a_comment_ends_before_the_next_code() {
    for text in [
        "int f(int a) {\n    /* add the two numbers« */»\n    a += 2;\n    return a;\n}\n",
        "/*\n * Counts; see f();\n *\n * Never fails.« */»\nstatic size_t count(void);\n",
        "/* The size\n   in bytes (rounded)\n\n   It is never less than one.« */»\n\n#include <a.h>\n",
        "#define MOST 10 /* entries« */»\nint a[MOST];\n",
        "int a = f(1 /* first« */»);\nint b;\n",
    ] {
        assert_closed(&C::new(), text);
    }
}

#[test]
fn a_crowd_of_openers_is_one_error() {
    let errors = |count: usize| lrmend::check(&C::new(), &"int a; /* why\n".repeat(count)).len();
    assert_eq!((errors(3), errors(5000)), (3, 1));
}
