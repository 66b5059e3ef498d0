//! Guesses at the word that was meant.

/// Longer words are not compared, as a comparison is quadratic.
const LONGEST: usize = 64;

/// The candidate that the fewest slips of the hand would turn into `word`, if they are few for its length.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (word.len() + 1) / 3;
    let word = word.to_ascii_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| {
            let lower = candidate.to_ascii_lowercase();
            // Among equals, the first letter is the least likely to be the slip.
            (strsim::osa_distance(&word, &lower), lower.bytes().next() != word.bytes().next(), candidate)
        })
        .filter(|&(distance, ..)| distance <= allowed)
        .min()
        .map(|(.., candidate)| candidate)
}
