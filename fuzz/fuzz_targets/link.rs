//! Any text is refused, or is a link that is made and read again to the same source.
#![no_main]

use tempi::formats::link;

libfuzzer_sys::fuzz_target!(|url: &str| {
    if let Ok(read) = link::decode(url)
        && let Ok(made) = link::encode(&read)
    {
        assert_eq!(link::decode(&made).unwrap().source, read.source);
    }
});
