//! Texts that CPython's parser rejects.

#[track_caller]
fn assert_rejected(texts: &[&str]) {
    let mut options = lrmend::Options::default();
    options.recover = false;
    for text in texts {
        let parsed = lrmend::parse_with(lrmend_python::table(), text, &options);
        assert_ne!(parsed.diagnostics(), [], "{text:?}");
    }
}

#[test]
fn targets() {
    assert_rejected(&["1 = x", "f() = 1", "a + b = 1", "a, 1 = b", "[a, f()] = b", "None = 1"]);
    assert_rejected(&["(*a) = b", "a, b += 1", "[a]: int", "del *a", "del f()", "(a.b := 1)"]);
    assert_rejected(&["for f() in a: b", "with a as 1: b", "[a for 1 in b]", "a = yield = b"]);
}

#[test]
fn arguments() {
    assert_rejected(&["f(a=1, 2)", "f(**a, *b)", "f(**a, b)", "f(a.b=1)", "f(,)", "f(a,,)"]);
    assert_rejected(&["f(a for a in b, c)", "class A(a for a in b): c", "f(a=b := 1)"]);
}

#[test]
fn parameters() {
    let order = ["a=1, b", "a=1, /, b", "/", "a, /, /", "*a, /", "**a, b", "*a, *b"];
    for list in order.into_iter().chain(["*", "*, **a", "*a=1", "**a=1", "(a)", ","]) {
        assert_rejected(&[&format!("def f({list}): pass"), &format!("lambda {list}: 0")]);
    }
    assert_rejected(&["def f(a: *b): c", "def f[](): a", "def f[*T: a](): b", "lambda a: b: c"]);
}

#[test]
fn expressions() {
    assert_rejected(&["a + not b", "a < lambda: b", "await -a", "a if b", "a := 1", "a <> b"]);
    assert_rejected(&[
        "(*a)",
        "[*a or b]",
        "[*a or b for a in c]",
        "{**a: b for a in c}",
        "{a: b, c}",
    ]);
    assert_rejected(&["a[]", "a[b:c:d:e]", "[yield]", "[a for a in b, c]", "a.if", "a?"]);
}

#[test]
fn numbers() {
    assert_rejected(&["0777", "1_", "1__0", "0x", "0b2", "0o8", "1e", "1.a", "1L", "2x", "0xj"]);
    assert_rejected(&["0or 1", "with 1as a: b", "raise 1.5from a"]);
}

#[test]
fn strings() {
    assert_rejected(&["'a\nb'", "'''a'", r"r'\'", r"'C:\Users'", r"'\x4'", r"'\N'", "ur'a'"]);
    assert_rejected(&[r"'\U00110000'", "b'é'", r"b'\x'", "'a' b'b'", "b'a' f'b'", "bf'a'"]);
}

#[test]
fn f_strings() {
    assert_rejected(&["f'{}'", "f'{a'", "f'a}'", "f'{a b}'", "f'{a!x}'", "f'{a! r}'", "f'a\nb'"]);
    assert_rejected(&["f'{lambda a: b}'", "f'{a:'}'", "f'{a#}'", r"f'\x'", "f'a\"", "f'''a'"]);
}

#[test]
fn statements() {
    assert_rejected(&["print 'a'", ";", "a;;", "a; if b: c", "if a: if b: c", "else: a", "@a\nb"]);
    assert_rejected(&["import a,", "import (a)", "from a import b,", "from a import (*)"]);
    assert_rejected(&["try: a", "try: a\nelse: b\nfinally: c", "try: a\nexcept A, B as c: b"]);
    assert_rejected(&["try: a\nexcept A: b\nexcept* B: c", "try: a\nexcept*: b", "with a,: b"]);
}

#[test]
fn patterns() {
    let values = ["1 + 2", "1j + 2j", "~1", "...", "a[0]", "a as b.c", "*a", "(*a)"];
    for pattern in values.into_iter().chain(["{a: 1}", "{**a, 1: b}", "A(a=1, b)", "A(*a)"]) {
        assert_rejected(&[&format!("match x:\n case {pattern}: pass")]);
    }
    assert_rejected(&["match a: pass", "match a:\n b", "match *a:\n case b: c", "case a: b"]);
}

#[test]
fn layout() {
    assert_rejected(&[" a", "a\n b", "if a:\nb", "if a:", "if a:\n  b\n c", "a +\nb", "a \\ b"]);
    assert_rejected(&["if a:\n\tb\n        c"]);
}
