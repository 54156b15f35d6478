//! libFuzzer's `-malloc_limit_mb` hears of allocations from a sanitizer. Stable Rust has none, so this tells it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

type Allocated = extern "C" fn(*const u8, usize);

static ALLOCATED: OnceLock<Allocated> = OnceLock::new();

#[unsafe(no_mangle)]
extern "C" fn __sanitizer_install_malloc_and_free_hooks(allocated: Allocated, _freed: extern "C" fn(*const u8)) -> i32 {
    ALLOCATED.set(allocated).is_ok().into()
}

#[global_allocator]
static ALLOCATOR: Telling = Telling;

struct Telling;

fn tell(size: usize) {
    if let Some(allocated) = ALLOCATED.get() {
        allocated(std::ptr::null(), size);
    }
}

// SAFETY: every call is passed on, unchanged, to the system's allocator.
unsafe impl GlobalAlloc for Telling {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        tell(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        tell(layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        tell(size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
