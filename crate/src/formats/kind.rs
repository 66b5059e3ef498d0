//! What a file is, told by its content and never by its name.

use super::aut;
use super::encoding::HEAD_BYTES;
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Tempi's language, with a header or in CAAL's dialect.
    Source,
    /// A CAAL project.
    Caal,
    Aut,
    /// Another tool's file, with an error that says what it seems to be.
    Foreign(Diagnostic),
}

/// The kind of a decoded file. Its first [`HEAD_BYTES`] tell whether it is [`Kind::Aut`]; the rest need all of it.
pub fn kind(text: &str) -> Kind {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'));
    if aut::is_aut(&text.as_bytes()[..text.len().min(HEAD_BYTES)]) {
        return Kind::Aut;
    }
    if text.starts_with('{') && text.contains("\"ccs\"") {
        return Kind::Caal;
    }
    match by_signature(text).or_else(|| by_keywords(text)) {
        None => Kind::Source,
        Some(Seeming { what, advice }) => Kind::Foreign(
            Diagnostic::error(Span::default(), format!("this seems to be {what}; Tempi reads {READS}")).hint(advice),
        ),
    }
}

const READS: &str = "its own `.tpa` text, CAAL's CCS text, `.caal` projects and `.aut` files";

struct Seeming {
    what: &'static str,
    advice: &'static str,
}

const COPY_TEXT: &str = "copy the definitions into a plain text file; symbols such as τ and ∥ may stay";
const TIMED_AUTOMATA: &str = "write each automaton as a process under `calculus tccs;`, with windows for its clocks";
const REWRITE: &str = "write its processes in Tempi's language, or have its tool export an `.aut` file";

/// The binary signatures are as Windows-1252 decodes them.
fn by_signature(text: &str) -> Option<Seeming> {
    let starts = |signatures: &[&str]| signatures.iter().any(|signature| text.starts_with(signature));
    let is_markup = text.strip_prefix('<').is_some_and(|rest| rest.starts_with(['?', '!']) || rest.contains("</"));
    let (what, advice) = match () {
        () if starts(&["%PDF-"]) => ("a PDF file", COPY_TEXT),
        () if starts(&["{\\rtf"]) => ("a rich-text (RTF) document", "save it as plain text"),
        () if starts(&["PK\x03\x04", "ÐÏ\x11à"]) => {
            ("an office document or a zip archive", "unpack it, or save it as plain text")
        }
        () if starts(&["\x1F‹", "BZh9", "ý7zXZ"]) => ("a compressed file", "unpack it first"),
        () if starts(&["‰PNG", "ÿØÿ", "GIF8"]) => ("a picture", "type the definitions into a plain text file"),
        () if starts(&["http://", "https://", "file://", "#v1=", "#src="]) => {
            ("a link", "open it with `tempi link --decode`")
        }
        () if starts(&["{\"", "[{", "{\n", "{\r", "{ ", "{}"]) => {
            ("JSON, but no CAAL project, as it has no `ccs` field", "in CAAL, choose Project, Save, To File")
        }
        () if is_markup && text.contains("<nta") => ("an UPPAAL model", TIMED_AUTOMATA),
        () if is_markup && (text.contains("<html") || text.contains("<HTML")) => {
            ("a web page", "if it shows a model, download the raw file and not the page")
        }
        () if is_markup => ("an XML document", REWRITE),
        () if text.starts_with('\0') || text.chars().take(HEAD_BYTES).filter(|&c| c == '\0').count() > 1 => {
            ("a binary file, or text in UTF-32", "save the model as text in UTF-8")
        }
        () => return None,
    };
    Some(Seeming { what, advice })
}

/// Looks for keywords at the starts of lines and statements, where a name after them is an error in every dialect of Tempi.
fn by_keywords(text: &str) -> Option<Seeming> {
    const KEYWORDS: [&str; 14] = [
        "calculus", "act", "proc", "init", "map", "eqn", "process", "clock", "system", "channel", "proctype", "active",
        "digraph", "module",
    ];
    let mut found = [false; KEYWORDS.len()];
    let without_comments = text.split(['\n', '\r']).filter_map(|line| line.split(['*', '/']).next());
    for statement in without_comments.flat_map(|code| code.split(';')) {
        let mut words = statement.split_whitespace();
        if let Some(index) = words.next().and_then(|first| KEYWORDS.iter().position(|&keyword| keyword == first)) {
            found[index] |= words.next().is_none_or(|second| second.starts_with(char::is_alphabetic));
        }
    }
    let has = |keyword: &str| KEYWORDS.iter().zip(found).any(|(&known, found)| found && known == keyword);
    let (what, advice) = match () {
        () if has("calculus") => return None,
        () if ["act", "proc", "init", "map", "eqn"].into_iter().filter(|keyword| has(keyword)).count() > 1 => (
            "an mCRL2 specification",
            "have mCRL2's `lps2lts` write an `.aut` file, or write its sequential processes under `calculus pcrl;`",
        ),
        () if has("system") && (has("process") || has("clock")) => ("an UPPAAL model", TIMED_AUTOMATA),
        () if text.contains("system:") && text.contains("\nlocation:") => ("a TChecker model", TIMED_AUTOMATA),
        () if has("channel") && text.contains("->") => ("a CSP script", REWRITE),
        () if has("proctype") || has("active") && text.contains("proctype") => ("a Promela model", REWRITE),
        () if has("module") && text.contains("endmodule") => ("a PRISM model", REWRITE),
        () if text.starts_with("digraph") => ("a Graphviz drawing", REWRITE),
        () if text.starts_with(['\\', '%']) && text.contains("\\begin{") => ("a LaTeX document", COPY_TEXT),
        () => return None,
    };
    Some(Seeming { what, advice })
}
