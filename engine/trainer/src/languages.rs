//! The languages that slips are seeded in.

use crate::subject::{Parser, Subject};

pub fn all() -> Vec<Subject> {
    let subject = |name, suffix, parser| Subject { name, suffix, parser };
    vec![
        subject("C", "c", Parser::C(lrmend_c11::C::new())),
        subject("Python", "py", Parser::Table(lrmend_python::table())),
        subject("JavaScript", "js", Parser::Table(lrmend_javascript::table())),
        subject("Lua", "lua", Parser::Table(lrmend_lua::table())),
        subject("JSON", "json", Parser::Table(lrmend_json::table())),
    ]
}
