//! The line in which a Python file declares its encoding, by PEP 263.

use lrmend_tools::encoding_rs::Encoding;

/// Python's names, without their separators, for encodings that the Encoding Standard calls
/// otherwise.
const ALIASES: [(&str, &str); 14] = [
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("euccn", "gbk"),
    ("eucjp", "euc-jp"),
    ("euckr", "euc-kr"),
    ("iso2022jp", "iso-2022-jp"),
    ("isolatin1", "latin1"),
    ("latin9", "iso-8859-15"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("macroman", "macintosh"),
    ("shiftjis", "shift_jis"),
];

/// `None` if the file declares no encoding, or one that the Encoding Standard lacks.
pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let (first, rest) = split_line(bytes);
    let lines = [first, split_line(rest).0].map(<[u8]>::trim_ascii_start);
    let mut comments = lines.into_iter().take_while(|it| matches!(it, [] | [b'#', ..]));
    let name = comments.find_map(|it| declared_name(&String::from_utf8_lossy(it)))?;
    // Emacs adds the line ending to the name.
    let name = ["-unix", "-dos", "-mac"].iter().fold(&*name, |name, it| name.trim_end_matches(it));
    let joined = name.replace('-', "");
    let alias = ALIASES.iter().find(|it| it.0 == joined).map(|it| it.1);
    let mut labels = alias.into_iter().chain([name, &joined]);
    // The line was readable as ASCII, so it is wrong if it names UTF-16.
    labels.find_map(|it| Encoding::for_label(it.as_bytes())).map(Encoding::output_encoding)
}

fn split_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    match bytes.split_at(bytes.iter().take_while(|it| !b"\r\n".contains(it)).count()) {
        (line, [b'\r', b'\n', rest @ ..] | [_, rest @ ..] | rest) => (line, rest),
    }
}

/// The name after `coding:` or `coding=`, in lower case and with `-` for `_`.
fn declared_name(comment: &str) -> Option<String> {
    comment.split("coding").skip(1).find_map(|after| {
        let after = after.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
        let name =
            after.split(|it: char| !it.is_ascii_alphanumeric() && !"-_.".contains(it)).next();
        Some(name.filter(|it| !it.is_empty())?.to_ascii_lowercase().replace('_', "-"))
    })
}
