//! The system's allocator, with large blocks on huge pages.
//!
//! On a large sparse graph the search reads arrays of many megabytes in no order, and with small
//! pages nearly every read also misses the address cache. On a grid of a million edges this takes
//! about a tenth off the whole run.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

/// A smaller block may not hold a whole huge page.
const LARGE: usize = 3 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// How far an address is from the start of its page, where advice has to start. `page` is the size
/// that the system gives, or -1.
fn offset_in_page(address: usize, page: libc::c_long) -> usize {
    address % page.max(1) as usize
}

fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: the call only reads a setting, and allocates nothing.
        let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
        let offset = offset_in_page(block.addr(), page);
        // SAFETY: the range is the pages that hold a live block, and this advice changes neither
        // their contents nor their protection. If the system refuses it, the block is as good as
        // before.
        unsafe {
            libc::madvise(
                block.wrapping_sub(offset).cast(),
                size + offset,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    block
}

// SAFETY: every call goes to `System` with its arguments unchanged, and returns what that returns.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the same contract.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the same contract.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller upholds the same contract.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller upholds the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_starts_at_a_page_of_any_size() {
        let offsets = [4 << 10, 16 << 10, 64 << 10, -1].map(|page| offset_in_page(0x7_D010, page));
        assert_eq!(offsets, [0x10, 0x1010, 0xD010, 0]);
    }

    /// The kernel refuses advice that does not start at a page, and marks what it has taken `hg`.
    #[test]
    fn the_kernel_takes_the_advice_for_a_large_block() {
        let block = std::hint::black_box(vec![1_u8; 4 * LARGE]);
        let address = block.as_ptr().addr();
        let holds_block = |line: &str| {
            let (start, end) = line.split(' ').next()?.split_once('-')?;
            let [start, end] = [start, end].map(|bound| usize::from_str_radix(bound, 16).ok());
            Some((start?..end?).contains(&address))
        };
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut own = maps
            .lines()
            .skip_while(|line| holds_block(line) != Some(true));
        let flags = own.find(|line| line.starts_with("VmFlags")).unwrap();
        let has_huge_pages = std::path::Path::new("/sys/kernel/mm/transparent_hugepage").exists();
        assert_eq!(flags.split(' ').any(|flag| flag == "hg"), has_huge_pages);
    }
}
