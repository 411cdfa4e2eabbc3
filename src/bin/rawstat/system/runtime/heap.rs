//! An allocator for one thread. Blocks come in powers of two and are reused
//! but never returned, so work that repeats takes constant memory.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::{Cell, UnsafeCell};
use core::ptr;

use crate::system;

/// Every block has this alignment, and at least this size.
const GRAIN: usize = 16;
/// Enough for most runs to make no system call for memory.
const ARENA: usize = 256 << 10;

#[repr(C, align(16))]
struct Heap {
    used: Cell<usize>,
    /// For each power of two, a list of free blocks linked through their first word.
    free: [Cell<*mut u8>; usize::BITS as usize],
    arena: Arena,
}

#[repr(align(16))]
struct Arena(UnsafeCell<[u8; ARENA]>);

// SAFETY: the command has one thread and no signal handlers.
unsafe impl Sync for Heap {}

#[global_allocator]
static HEAP: Heap = Heap {
    used: Cell::new(0),
    free: [const { Cell::new(ptr::null_mut()) }; usize::BITS as usize],
    arena: Arena(UnsafeCell::new([0; ARENA])),
};

impl Heap {
    /// The block size for `layout`, and its free list.
    fn class(&self, layout: Layout) -> (usize, &Cell<*mut u8>) {
        let size: usize = layout.size().max(GRAIN).next_power_of_two();
        (size, &self.free[size.ilog2() as usize])
    }
}

// SAFETY: each block is a new part of the arena, a new mapping, or a freed block of the same size.
// A request for a larger alignment fails.
unsafe impl GlobalAlloc for Heap {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let ((size, free), used): ((usize, &Cell<*mut u8>), usize) =
            (self.class(layout), self.used.get());
        if layout.align() > GRAIN {
            ptr::null_mut()
        } else if !free.get().is_null() {
            // SAFETY: `dealloc` left the next free block's address there.
            free.replace(unsafe { free.get().cast::<*mut u8>().read() })
        } else if size <= ARENA - used {
            self.used.set(used + size);
            self.arena.0.get().cast::<u8>().wrapping_add(used)
        } else {
            system::map(size).unwrap_or(ptr::null_mut())
        }
    }

    /// A new block is already zero, and leaving it untouched avoids its page faults.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let reused: bool = !self.class(layout).1.get().is_null();
        // SAFETY: the caller guarantees it, and a block has at least the requested size.
        unsafe {
            let block: *mut u8 = self.alloc(layout);
            if reused && !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is ours again, and is large and aligned enough for a pointer.
        unsafe {
            block
                .cast::<*mut u8>()
                .write(self.class(layout).1.replace(block))
        };
    }
}
