//! The same JSON, as other tools would write it.

use fastrand::Rng;
use serde_json::Value;

#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
    Utf16WithoutMark,
}

impl Encoding {
    pub const ALL: [Self; 5] =
        [Self::Utf8, Self::Utf8WithMark, Self::Utf16LittleEndian, Self::Utf16BigEndian, Self::Utf16WithoutMark];

    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => marked.into(),
            Self::Utf16LittleEndian => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16WithoutMark => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

/// Writes a value with its keys shuffled, and with random spacing, line ends and `\u` escapes.
pub fn restyle(value: &Value, rng: &mut Rng) -> String {
    let text = match value {
        Value::String(text) => string(text, rng),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(|item| restyle(item, rng)).collect::<Vec<_>>().join(","))
        }
        Value::Object(fields) => {
            let mut fields: Vec<_> =
                fields.iter().map(|(key, value)| format!("{}:{}", string(key, rng), restyle(value, rng))).collect();
            rng.shuffle(&mut fields);
            format!("{{{}}}", fields.join(","))
        }
        _ => value.to_string(),
    };
    let mut space = || rng.choice(["", "", " ", "\t", "\n  ", "\r\n"]).unwrap();
    format!("{}{text}{}", space(), space())
}

fn string(text: &str, rng: &mut Rng) -> String {
    if rng.bool() {
        return Value::from(text).to_string();
    }
    format!("\"{}\"", text.encode_utf16().map(|unit| format!("\\u{unit:04X}")).collect::<String>())
}
