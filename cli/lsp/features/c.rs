//! What a C file declares.

use super::Served;

impl Served for lrmend_c11::C {}
