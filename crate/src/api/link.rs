//! Share links.

use super::{Failure, Link};
use crate::formats::link::{decode, encode};

/// Where `npm start` serves the playground.
pub const LOCAL_PLAYGROUND: &str = "http://localhost:4173/";

/// A link to the playground at `base`. Fails if the content is past the source limit.
///
/// ```
/// use tempi::api::{Link, decode_link, link};
///
/// let content = Link { source: "P = a.P;".to_owned(), ..Link::default() };
/// let url = link(&content, "https://example.org/tempi/")?;
/// assert!(url.starts_with("https://example.org/tempi/#v1="));
/// assert_eq!(decode_link(&url)?, content);
/// # Ok::<(), tempi::api::Failure>(())
/// ```
pub fn link(content: &Link, base: &str) -> Result<String, Failure> {
    let page = base.split_once('#').map_or(base, |(page, _)| page);
    Ok(format!("{page}#{}", encode(content)?))
}

/// What a `#v1=` or `#src=` link holds. Fails, and says why, if it is cut short, damaged or too large.
pub fn decode_link(url: &str) -> Result<Link, Failure> {
    Ok(decode(url)?)
}
