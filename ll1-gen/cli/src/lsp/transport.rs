//! Reads the client's messages, and answers those that are none.
//!
//! `lsp_server::Message::read` cannot tell a bad message, which has an answer, from a lost place in the stream,
//! which has none. It also allocates whatever length a header claims.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, ResponseError};
use serde_json::{Value, json};

use super::service::error;

const LONGEST_HEADER: u64 = 4096;

pub enum Incoming {
    Message(Message),
    Malformed {
        id: Value,
        error: ResponseError,
    },
    /// The client has gone, perhaps in the middle of a message.
    End,
    /// There is no telling where the next message starts.
    Garbled,
}

pub fn read(input: &mut impl BufRead) -> Incoming {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        match input.take(LONGEST_HEADER).read_until(b'\n', &mut line) {
            Ok(0) | Err(_) => return Incoming::End,
            Ok(_) if line.trim_ascii().is_empty() => break,
            Ok(_) => {}
        }
        match String::from_utf8_lossy(&line).split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse::<u64>().ok();
            }
            Some(_) => {}
            None => return Incoming::Garbled,
        }
    }
    let Some(length) = length else { return Incoming::Garbled };
    let mut body = Vec::new();
    match input.take(length).read_to_end(&mut body) {
        Ok(read) if read as u64 == length => decode(&body),
        _ => Incoming::End,
    }
}

/// `lsp_server::Response` has no room for an id that is null or out of range.
pub fn refuse(out: &mut impl Write, id: Value, error: ResponseError) -> io::Result<()> {
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}

fn decode(body: &[u8]) -> Incoming {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(why) => return Incoming::Malformed { id: Value::Null, error: error(ErrorCode::ParseError, why) },
    };
    let id = value.get("id").cloned();
    let is_response = value.get("result").is_some() || value.get("error").is_some();
    let message = match id {
        _ if !value.is_object() => Err(serde::de::Error::custom("a message is a JSON object")),
        Some(_) if is_response => serde_json::from_value(value).map(Message::Response),
        Some(_) => serde_json::from_value(value).map(Message::Request),
        None => serde_json::from_value(value).map(Message::Notification),
    };
    message.map(Incoming::Message).unwrap_or_else(|why| Incoming::Malformed {
        id: id.filter(|id| !is_response && (id.is_number() || id.is_string())).unwrap_or_default(),
        error: error(ErrorCode::InvalidRequest, why),
    })
}
