//! A JavaScript parser that repairs errors and keeps every byte.
//!
//! ```
//! use lrmend_javascript::ast::{Item, Program};
//!
//! let (program, errors) = Program::parse("function area(w, h {\n  return w * h\n}");
//! assert_eq!(errors[0].repair.description, "insert `)`");
//!
//! let Some(Item::FunctionDecl(area)) = program.items().next() else { panic!() };
//! assert_eq!(area.name().unwrap().text(), "area");
//! assert_eq!(area.params().unwrap().params().count(), 2);
//! ```
//!
//! All of this crate is generated from its grammar, `javascript.lrm`. It reads the scripts and
//! modules of ES2026, with JSX. The README lists what is not checked.

include!(concat!(env!("OUT_DIR"), "/javascript.rs"));
