//! Versions, contexts and Luau.

use lrmend_lua::table;
use lrmend_testkit::verdicts::{assert_clean, assert_foreign, assert_misplaced, assert_needs};

#[test]
fn a_target_names_what_it_lacks() {
    let needs = |targets, name, list| assert_needs(table(), targets, name, list);
    needs(["lua5.1", "lua5.2"], "5.2", r#"goto a ::a::  x = "\x41"  x = 0x.8p1"#);
    needs(["lua5.1", "luajit"], "LuaJIT", r#"goto a  x = "\u{41}""#);
    needs(["luajit", "lua5.3"], "5.3", "x = a // b  x = a & b  x = ~a");
    needs(["lua5.3", "lua5.4"], "5.4", "local a <const> = 1");
    needs(
        ["lua5.4", "lua5.5"],
        "5.5",
        "global a, b  global <const> *  local <const> a  function f(...a) end",
    );
    needs(["lua5.5", "luajit"], "LuaJIT", "x = 0xffULL + 1ll  x = 2.5i  x = 0b101");
}

#[test]
fn newer_keywords_are_names_too() {
    assert_clean(table(), "local goto, global = a.goto, global()  global = 1  goto(a)");
}

#[test]
fn a_construct_in_the_wrong_place_is_a_finding() {
    assert_misplaced(
        table(),
        "‹break›  while a do f(function() ‹break› end) end  function f(...) return function() return ‹...› end end",
    );
    assert_clean(table(), "return ...  repeat if a then break end until b");
}

#[test]
fn luau_is_named() {
    assert_foreign(
        table(),
        "Luau",
        "
        local a: number = 1  function f(a: A) end  function f(): A⏎end  type A = { b: B }
        while a do⏎if b then continue end⏎end  x = if a then b else c  x = a :: B",
    );
}
