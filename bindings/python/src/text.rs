//! Any Python string as UTF-8.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// Has one character for each of the string's: a surrogate becomes U+FFFD.
pub struct Text(pub String);

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Text> {
        let string = object.cast::<PyString>()?;
        if let Ok(text) = string.to_str() {
            return Ok(Text(text.to_owned()));
        }
        let encode = object.py().get_type::<PyString>().getattr("encode")?;
        let encoded = encode.call1((string, "utf-32-le", "surrogatepass"))?;
        let (points, _) = encoded.cast::<PyBytes>()?.as_bytes().as_chunks();
        let character = |&point| char::from_u32(u32::from_le_bytes(point));
        Ok(Text(
            points.iter().map(|it| character(it).unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
        ))
    }
}
