//! The protocol's frames, positions and capabilities.

mod client;
mod paths;
mod positions;
pub mod surrogates;
pub mod transport;

use serde::de::DeserializeOwned;
use serde_json::Value;

pub use client::{APPLY_COMMAND, Client, TOKEN_TYPES};
pub use paths::{name_in, path_of, paths_in};
pub use positions::Positions;

pub fn decode<T: DeserializeOwned>(params: Value) -> Result<T, String> {
    serde_json::from_value(params).map_err(|error| format!("invalid parameters: {error}"))
}

/// The address of the file that a message is about. It is opaque: editors escape little of it.
pub fn address(params: &Value) -> Result<&str, String> {
    let uri = params["textDocument"]["uri"].as_str();
    uri.ok_or_else(|| "invalid parameters: there is no `textDocument.uri`".to_owned())
}
