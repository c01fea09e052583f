//! The slips that people make, in every built-in language. `«typed→meant»` must give one error,
//! whose repair gives what was meant.

use lrmend::Diagnostic;

type Check = fn(&str) -> Vec<Diagnostic>;

const C: Check = |text| lrmend_c11::parse(text).diagnostics().to_vec();
const JAVASCRIPT: Check = |text| lrmend_javascript::parse(text).diagnostics().to_vec();
const JSON: Check = |text| lrmend_json::parse(text).diagnostics().to_vec();
const LUA: Check = |text| lrmend_lua::parse(text).diagnostics().to_vec();
const PYTHON: Check = |text| lrmend_python::parse(text).diagnostics().to_vec();

fn side(slip: &str, nth: usize) -> String {
    let part = |(count, part): (usize, &str)| match count % 2 {
        0 => part.to_owned(),
        _ => part.split('→').nth(nth).unwrap().to_owned(),
    };
    slip.split(['«', '»']).enumerate().map(part).collect()
}

/// A C function with this body.
fn in_c(body: &str) -> String {
    format!("int f(int a, int b)\n{{\n    {}\n    return a;\n}}\n", body.replace('\n', "\n    "))
}

/// Checks each slip and how its message starts, and reports all that fail.
#[track_caller]
fn mend(slips: &[(Check, &str, &str)]) {
    let miss = |&(check, slip, message): &(Check, &str, &str)| {
        let (typed, meant) = (side(slip, 0), side(slip, 1));
        let errors = check(&typed);
        let repaired = lrmend::apply_repairs(&typed, &errors);
        let said: Vec<&str> = errors.iter().map(|it| it.message.as_str()).collect();
        let holds = matches!(*said, [only] if only.starts_with(message)) && repaired == meant;
        (!holds).then(|| format!("{typed:?} gives {said:?} and {repaired:?}"))
    };
    let misses: Vec<String> = slips.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn a_string_keeps_its_contents() {
    mend(&[
        (JSON, r#"{«'a': 'say "hi"'→"a": "say \"hi\""», "b": 1}"#, "wrong quote"),
        (JSON, r#"["E:«\→\\»work«\→\\»new"]"#, "unescaped backslash"),
        (JSON, r#"["a 12«→\»" ruler", "glue"]"#, "unescaped quote"),
        (JSON, "[\"a«\t→\\t»b\"]", "unescaped control character"),
        (JSON, r#"{«→"»name": 1}"#, "this string lacks its opening"),
        (LUA, r#"path = "C:«\→\\»dir«\→\\»x""#, "unescaped backslash"),
        (JSON, r#"{"a"«→:» 1, "b": 2}"#, "expected `:`"),
        (PYTHON, "print('what«→\\»'s your name: ')\n", "unescaped quote"),
        (PYTHON, "print(«“hi”→\"hi\"»)\n", "wrong quote"),
        (PYTHON, "print('it«→\\»'s here')\n", "unescaped quote"),
        (PYTHON, "print(\"hello«'→\"»)\n", "wrong quote"),
        (PYTHON, "a = f'total {b«→}»'\n", "expected `}`"),
        (PYTHON, "a = f'{b} c«→'»\n", "unterminated"),
        (JAVASCRIPT, r#"log("say «→\»"hi«→\»" now");"#, "unescaped quote"),
        (JAVASCRIPT, "log(«→'»no opener here');", "this string lacks its opening"),
        (C, &in_c(r#"printf(«→"»total is %d\n", a);"#), "this string literal lacks its opening"),
    ]);
}

#[test]
fn a_line_before_a_directive_is_lexed_anew_like_any_other() {
    mend(&[(C, &in_c("g(a, \"«→\"»);\n#define N 1"), "unterminated string")]);
}

#[test]
fn what_starts_a_statement_is_inserted_on_its_line() {
    mend(&[
        (LUA, "f()\n\n-- Is it set?\n«→if »a == 1 then\n  g()\nend\n", "expected"),
        (LUA, "f()\n\n«→for »k, v in pairs(t) do\n  g()\nend\n", "expected"),
        (LUA, "if a then\n  f()\n«→elseif »b == 1 then\n  g()\nend\n", "expected"),
        (LUA, "while a«→ do»\n  f()\nend\n", "expected `do`"),
        (LUA, "if a and\n    b«→ then»\n  f()\nend\n", "expected `then`"),
    ]);
}

#[test]
fn habits_do_not_move_the_end_of_a_block() {
    let nested = "function t.f(a)\n  if a then\n    g(a)\n  end\nend\n\n".repeat(40);
    let slip = "function t.g(a)\n  t.n = a«→\nend»\n\nfunction t.h(a)\n  g(a)\nend\n\nreturn t\n";
    mend(&[(LUA, &(nested + slip), "expected `end`")]);
}

#[test]
fn an_open_string_may_end_in_any_character() {
    assert_eq!(C("char *s = \"é\n;")[0].message, "unterminated string literal");
}

#[test]
fn a_number_keeps_its_value() {
    mend(&[
        (JSON, "[«.5→0.5»]", "invalid number `.5`"),
        (JSON, "[«5.→5.0»]", "invalid number `5.`"),
        (JSON, "[«007→7»]", "invalid number"),
        (JSON, "[«+5→5»]", "invalid number"),
        (LUA, "if a == 1«→ »then f() end", "invalid number `1then`"),
    ]);
}

#[test]
fn a_repair_of_characters_leaves_no_flawed_token() {
    let text = "[\\\"";
    assert_eq!(JSON(&lrmend::apply_repairs(text, &JSON(text))), []);
    assert_eq!(lrmend::apply_repairs("[1x]", &JSON("[1x]")), "[1x]");
}

#[test]
fn a_comment_keeps_its_words() {
    mend(&[
        (C, &in_c("«/→//» add the two numbers\na += b;"), "a comment starts with `//`"),
        (C, &in_c("«→/* »add the two numbers */\na += b;"), "this text lacks the `/*`"),
        (C, &in_c("/* off\na += b; /* sum *«→ »/\nb = 0;\n*/"), "comments do not nest"),
        (C, &in_c("if (a) { /* first«→ */»\n    b = 0;\n} /* second */"), "unterminated comment"),
        (LUA, "«//→--» set it up\nx = 1", "a comment starts with `--`"),
        (PYTHON, "x = 1\n«//→#» set it up\ny = 2\n", "a comment starts with `#`"),
        (JAVASCRIPT, "«#→//» set it up\nx = 1;", "a comment starts with `//`"),
        (JSON, "{\n  «// \"debug\": true,→»\n  \"a\": 1\n}", "this language has no comments"),
    ]);
}

#[test]
fn another_languages_spelling_becomes_this_ones() {
    mend(&[
        (LUA, "if a «!=→~=» b then f() end", "expected `~=`, found `!=`"),
        (LUA, "if «!→not »a then f() end", "expected `not`"),
        (LUA, "if a «=→==» b then f() end", "expected `==`"),
        (LUA, "if a then\n  f()\n«else if→elseif» b then\n  g()\nend\n", "expected `elseif`"),
        (PYTHON, "if a «&&→and» b:\n    f()\n", "expected `and`"),
        (PYTHON, "if a:\n    f()\n«else if→elif» b:\n    g()\n", "expected `elif`"),
        (PYTHON, "if a «<>→!=» b:\n    f()\n", "expected `!=`"),
        (JAVASCRIPT, "if (a «or→||» b) f();", "expected `||`"),
        (JAVASCRIPT, "«def→function» f(a) { return a; }", "expected `function`"),
        (JSON, "[«None→null»]", "expected `null`"),
        (JSON, "[«True→true»]", "expected `true`"),
        (C, &in_c("if (a > 0 «and→&&» b > 0)\n    a = b;"), "expected `&&`"),
        (C, &in_c("if (a «!>→<=» b)\n    a = b;"), "expected `<=`"),
        (C, &in_c("if (a «< =→<=» b)\n    a = b;"), "expected `<=`"),
    ]);
}

#[test]
fn a_known_mistake_has_its_own_message() {
    mend(&[
        (LUA, "local n = 0\nt.n «+=→= t.n +» 1", "Lua has no `+=`"),
        (PYTHON, "print« →(»\"a\", b«→)»\n", "`print` is a function"),
        (PYTHON, "i«++→ += 1»\nf()\n", "Python has no `++`"),
        (C, "«→#»include <stdio.h>\nint a;\n", "a directive starts with `#`"),
        (C, "#include «→<»stdio.h«→>»\nint a;\n", "a header's name"),
        (C, &in_c("int«[] v→ v[]» = {1, 2};"), "in C the brackets"),
        (C, &in_c("int v[2] = «[→{»1, 2«]→}»;"), "the values of an array"),
        (
            C,
            "«→int main(void)\n{\n»int a;\nwhile (a)\n    a--;\nf(a);«→\n}»\n",
            "statements must be",
        ),
    ]);
}

#[test]
fn one_slip_may_need_edits_far_apart() {
    mend(&[
        (C, &in_c("if (a)«→ {»\n    a = 1;\n    b = 2;«→\n}»\nelse\n    b = 3;"), "expected `{`"),
        (C, &in_c("printf«→(» \"hi\"«→)»;"), "expected `(`"),
        (
            C,
            "#include <stdio.h>\n\nint main(void)\n{\n    int a = 1, b = 2;\n    \
             printf«→(» \"hi\"«→)»;\n    return a + b;\n}\n",
            "expected `(`",
        ),
        (C, "enum e {\n    A«;→,»\n    B«;→,»\n    C«;→,»\n};\n", "expected `,`"),
        (
            LUA,
            "local «functon→function» show(a)\n  print(a)\n  print(a)\nend\n",
            "misspelt keyword",
        ),
    ]);
}

#[test]
fn a_line_can_be_joined_or_moved() {
    mend(&[
        (PYTHON, "a = b«\n    → »+ c\n", "unexpected line break before `+`"),
        (PYTHON, "if a:\n«     →    »b = 1\n    c = 2\n    d = 3\n", "this line does not line up"),
        (
            PYTHON,
            "def f(a)«→:»\n    return a\n",
            "expected `:` in function definition, found end of line",
        ),
    ]);
}

#[test]
fn a_missing_operand_is_an_expression_to_add() {
    for (check, text) in
        [(LUA, "x = (n ^ )"), (PYTHON, "x = (n + )\n"), (JAVASCRIPT, "x = (n * );")]
    {
        let repair = &check(text)[0].repair;
        assert_eq!((&*repair.description, repair.is_sure), ("add an expression", false));
    }
}

#[test]
fn messages_name_what_the_reader_sees() {
    let message = |check: Check, text: &str| check(text)[0].message.clone();
    assert_eq!(message(LUA, "do\n  [1] = 2\nend"), "expected name in do block, found `[`");
    let found = "expected `:` in conditional, found backquote";
    assert_eq!(message(JAVASCRIPT, "x = a ? () => {} `b`;"), found);
}

#[test]
fn the_texts_habits_choose_between_two_repairs() {
    let repaired = |usual: &str| {
        let text = format!("{}f{{a b}}\n", format!("f{{{usual}}}\n").repeat(100));
        lrmend::apply_repairs(&text, &LUA(&text)).lines().last().unwrap().replace(' ', "")
    };
    assert_eq!((repaired("a, b"), repaired("a = b")), ("f{a,b}".into(), "f{a=b}".into()));
}

#[test]
fn only_a_repair_with_no_rival_that_keeps_every_word_is_sure() {
    let is_sure = |check: Check, text: &str| check(text)[0].repair.is_sure;
    assert!(is_sure(C, &in_c("a = b\nb = 1;")));
    assert!(is_sure(C, "int x = 1\nint y;"), "the same with a second `;` is no rival");
    assert!(is_sure(JSON, "{'a': 1}"));
    assert!(is_sure(PYTHON, "if a == b\n    f()\n"));
    assert!(!is_sure(C, &in_c("a = b+;")), "it drops an operator");
    assert!(!is_sure(LUA, "x = f(a b)"), "it has rivals");
    assert!(!is_sure(C, &in_c("a = COUNT\nb = 1;")), "the macro may end the statement");
    assert!(!is_sure(C, &in_c("a = (usigned long)b;")), "it is as near to `signed`");
    assert!(!is_sure(PYTHON, "defmain(a):\n    return a\n"), "a space may be lost");
    assert!(!is_sure(LUA, "x += 1"), "it copies text");
}

#[test]
fn no_keyword_stands_in_for_a_name() {
    let table = lrmend_gen::table(
        r#"token Name "name" = /[a-z]+/; trivia Space = /\s+/;
        start Drop = 'DROP' 'TABLE' name 'NOW' ';'; name = 'ABORT' | 'ACTION' | Name;"#,
    );
    let errors = lrmend::check(&table.unwrap(), "DROP TABLE");
    assert_eq!(errors[0].repair.description, "add a name, `NOW` and `;`");
}

/// The number of errors, and the text with their repairs.
fn repaired(check: Check, text: &str) -> (usize, String) {
    let errors = check(text);
    (errors.len(), lrmend::apply_repairs(text, &errors))
}

#[test]
fn neighbouring_slips_are_judged_together() {
    for (check, slips) in [
        (PYTHON, "def f(a)«→:»\n    b = g(a, 1«→)»\n    return b\n"),
        (C, &in_c("a = g(b, 1)«→;»\nb = g(a, 2«→)»;")),
        (JSON, "{\n  \"a\": [1, 2]«→,»\n  \"b\"«→:» 3\n}\n"),
    ] {
        assert_eq!(repaired(check, &side(slips, 0)), (2, side(slips, 1)));
    }
}

#[test]
fn a_run_of_lines_is_moved_as_one() {
    mend(&[
        (PYTHON, "def f(p):\n    a = g(p)\n«→    »a = a.b()\n«→    »c = a.d()\n    return c\n", ""),
        (PYTHON, "a = 1\n«    →»b = 2\n«    →»c = 3\nd = 4\n", "unexpected indentation"),
    ]);
}

#[test]
fn a_lost_quote_stays_on_its_line_where_strings_span_lines() {
    let rest = "g(`b`, 1);\nif (a) { h(`c ${d}`); }\n".repeat(20);
    mend(&[(JAVASCRIPT, &format!("f(`one two«→`»);\n{rest}"), "unterminated")]);
}

#[test]
fn a_cause_that_shows_in_many_places_is_named_once() {
    mend(&[
        (C, &in_c("if (a «&gt;→>» b «&amp;&amp;→&&» b «&lt;→<» 3)\n    a = b;"), "HTML entities"),
        (JSON, r#"{«\"a\": \"b\"→"a": "b"»}"#, "the code is escaped"),
        (JSON, "[\"one«\n→\\n»two\"]", "line break in string"),
        (JSON, "«→[»{\"a\": 1}«→,»\n{\"a\": 2}«→]»\n", "several values"),
        (PYTHON, "a = 1«\u{a0}→ »+ 2\n", "no-break space"),
    ]);
    let errors = JSON("Here is the list:\n[1, 2]\nLet me know if that helps.\n");
    assert_eq!(Vec::from_iter(errors.iter().map(|it| &*it.message)), ["prose round the code"]);
}

#[test]
fn a_hole_gets_parentheses_only_where_it_needs_them() {
    assert_eq!(repaired(LUA, "a -= b + c\n").1, "a = a - (b + c)\n");
    assert_eq!(repaired(LUA, "a -= b * c\n").1, "a = a - b * c\n");
}

#[test]
fn confidence_is_shared_among_the_repairs_of_an_error() {
    let (plain, open) = (&C(&in_c("a = b\nb = 1;"))[0], &LUA("x = f(a b)")[0]);
    assert!(plain.repair.confidence() > 0.9 && open.repair.confidence() < 0.9);
    let shares = [&open.repair].into_iter().chain(&open.alternatives).map(|it| it.confidence());
    let shares = Vec::from_iter(shares);
    assert!(shares.is_sorted_by(|a, b| a >= b) && shares.iter().sum::<f64>() <= 1.0, "{shares:?}");
}

#[test]
fn a_misspelt_keyword_stays_sure_before_a_guessed_brace() {
    let errors = C(include_str!("../examples/broken.c"));
    assert_eq!(Vec::from_iter(errors.iter().map(|it| it.repair.is_sure)), [true, false]);
}
