//! Messages on a stream, each after a `Content-Length` header, as editors' protocols send them.

use std::io::{self, BufRead, Read, Write};

/// Takes the messages out of a stream. After a fault it skips to the next `Content-Length`.
pub struct Frames<R> {
    input: R,
    is_lost: bool,
}

/// Writes one message, and flushes it.
///
/// # Errors
/// The stream cannot be written.
pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
    output.write_all(body)?;
    output.flush()
}

const LENGTH: &str = "content-length:";
const MAX_HEADER_BYTES: usize = 1024;
const MAX_BODY_BYTES: usize = 64 << 20;

impl<R: BufRead> Frames<R> {
    /// A reader of a stream that is at the start of a message.
    pub fn new(input: R) -> Self {
        Self {
            input,
            is_lost: false,
        }
    }

    fn byte(&mut self) -> Option<u8> {
        let mut byte = [0];
        self.input.read_exact(&mut byte).ok()?;
        Some(byte[0].to_ascii_lowercase())
    }

    /// Reads the headers, and answers the length of the body.
    fn length(&mut self) -> Option<Result<usize, String>> {
        let mut line = Vec::new();
        let mut length = None;
        let mut has_headers = false;
        while self.is_lost && line != LENGTH.as_bytes() {
            line.push(self.byte()?);
            line.drain(..line.len().saturating_sub(LENGTH.len()));
        }
        loop {
            match self.byte()? {
                b'\r' => {}
                b'\n' if line.is_empty() && has_headers => {
                    return Some(length.ok_or("a message has no Content-Length header".into()));
                }
                b'\n' if line.is_empty() => {}
                b'\n' if line.contains(&b':') => {
                    if let Some(value) = line.strip_prefix(LENGTH.as_bytes()) {
                        let value = String::from_utf8_lossy(value.trim_ascii());
                        length = value
                            .parse()
                            .ok()
                            .filter(|&length| length <= MAX_BODY_BYTES);
                        if length.is_none() {
                            return Some(Err(format!(
                                "a Content-Length is a number up to {MAX_BODY_BYTES}, and `{value}` is not"
                            )));
                        }
                    }
                    has_headers = true;
                    line.clear();
                }
                _ if line.len() == MAX_HEADER_BYTES => {
                    return Some(Err(format!(
                        "a header is longer than {MAX_HEADER_BYTES} bytes"
                    )));
                }
                byte if byte.is_ascii_alphanumeric()
                    || b"-_:".contains(&byte)
                    || line.contains(&b':') =>
                {
                    line.push(byte)
                }
                _ => {
                    return Some(Err(
                        "a message must start with a Content-Length header and an empty line"
                            .into(),
                    ));
                }
            }
        }
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    /// A message's body, or what is wrong with its headers. A stream that fails has ended.
    type Item = Result<Vec<u8>, String>;

    fn next(&mut self) -> Option<Self::Item> {
        let length = self.length()?;
        self.is_lost = length.is_err();
        let length = match length {
            Ok(length) => length,
            Err(why) => return Some(Err(why)),
        };
        let mut body = Vec::new();
        self.input
            .by_ref()
            .take(length as u64)
            .read_to_end(&mut body)
            .ok()?;
        (body.len() == length).then_some(Ok(body))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(stream: &str) -> Vec<Option<String>> {
        Frames::new(stream.as_bytes())
            .map(|body| String::from_utf8(body.ok()?).ok())
            .collect()
    }

    #[test]
    fn lengths_count_bytes_and_other_headers_are_ignored() {
        let mut stream = b"Content-Type: a; b=c\r\ncontent-length:1\n\nx\r\n".to_vec();
        write(&mut stream, "kůň".as_bytes()).unwrap();
        stream.extend(b"Content-Length: 9\r\n\r\nshort");
        assert_eq!(
            bodies(str::from_utf8(&stream).unwrap()),
            [Some("x".into()), Some("kůň".into())]
        );
    }

    #[test]
    fn each_fault_is_told_once_and_the_next_message_is_found() {
        let long = format!("A: {}\r\n\r\n", "a".repeat(MAX_HEADER_BYTES));
        let large = format!("Content-Length: {}\r\n\r\n{{}}", MAX_BODY_BYTES + 1);
        for fault in [
            "{\"a\": 1}",
            "hello\r\n",
            "A: b\r\n\r\n{}",
            "Content-Length: -1\r\n\r\n",
            "Content-Length: 2\r\n{}",
            &long,
            &large,
        ] {
            assert_eq!(
                bodies(&format!("{fault}Content-Length: 2\r\n\r\nok")),
                [None, Some("ok".into())],
                "{fault}"
            );
        }
    }
}
