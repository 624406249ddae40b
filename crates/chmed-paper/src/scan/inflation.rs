//! Measures what the streams of a PDF unpack to. The PDF library would unpack each into memory, however large.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::ZlibDecoder;

/// An image of 50 megapixels in three colours fits.
const MAX_STREAM_BYTES: u64 = 160 << 20;
/// So do 50 pages that were scanned in colour.
const MAX_TOTAL_BYTES: u64 = 2 << 30;
/// A stream may be packed several times over.
const MAX_LAYERS: u8 = 4;

pub fn is_within_limits(pdf: &[u8]) -> bool {
    let mut total = 0;
    for at in memchr::memmem::find_iter(pdf, b"stream") {
        let size = unpacked_size(&mut pdf[at + "stream".len()..].trim_ascii_start(), 0);
        total += size;
        if size > MAX_STREAM_BYTES || total > MAX_TOTAL_BYTES {
            return false;
        }
    }
    true
}

fn is_zlib(start: &[u8]) -> bool {
    matches!(start, [method, flags, ..] if method & 0x0F == 8 && u16::from_be_bytes([*method, *flags]) % 31 == 0)
}

/// The size of the largest layer, up to one past the limit. It is 0 for what is not packed.
fn unpacked_size(packed: &mut dyn BufRead, layer: u8) -> u64 {
    if !packed.fill_buf().is_ok_and(is_zlib) {
        return 0;
    }
    if layer == MAX_LAYERS {
        return MAX_STREAM_BYTES + 1;
    }
    let mut unpacked = BufReader::new(ZlibDecoder::new(packed).take(MAX_STREAM_BYTES + 1));
    let inner = unpacked_size(&mut unpacked, layer + 1);
    // A damaged stream counts as far as it goes.
    _ = io::copy(&mut unpacked, &mut io::sink());
    inner.max(MAX_STREAM_BYTES + 1 - unpacked.get_ref().limit())
}
