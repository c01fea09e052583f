//! Texts on which a property once failed.

use lrmend::Document;
use lrmend_c11::C;
use lrmend_testkit::{edit, edited, repaired};

use crate::inputs::PROGRAM;

#[test]
fn a_slip_inside_a_removed_token_is_not_repaired_too() {
    assert_eq!(repaired(&C::new(), "int a;\n=<\n"), "int a;\n\n");
}

#[test]
fn the_missing_endif_comes_after_all_other_repairs() {
    assert_eq!(repaired(&C::new(), "#if A +"), "#if A +x\n#endif\n");
    assert_eq!(repaired(&C::new(), "#if A\nint a"), "#if A\nint a;\n#endif\n");
    assert_eq!(repaired(&C::new(), "#if A\n// a\\"), "#if A\n// a\\\n\n#endif\n");
}

#[test]
fn what_inactive_text_leaves_open_is_closed() {
    assert_eq!(repaired(&C::new(), "#if 0\n#if A\n"), "#if 0\n#if A\n#endif\n#endif\n");
    assert_eq!(repaired(&C::new(), "#if 0\n/* a\n"), "#if 0\n/* a\n */\n#endif\n");
}

#[test]
fn a_repair_does_not_depend_on_how_names_and_scopes_are_numbered() {
    let pasted = "able_t *table, const wchar_t *word)\n#else\nAPI entry *lookup(ta";
    edited(&C::new(), &Document::new(C::new(), PROGRAM), &[edit(0..0, pasted)]);
}

#[test]
fn a_header_name_that_is_skipped_is_not_closed_too() {
    for text in ["#include <a.h f(b)\n", "#include <a.h b) f(c, d, e)\n"] {
        assert_eq!(repaired(&C::strict(), text), text);
    }
}
