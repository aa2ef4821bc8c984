//! Asks the processor what it has, as the standard library would.

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Whether it has AVX2 and POPCNT. In a virtual machine, asking takes as long as parsing some kilobytes, so the answer
/// is kept.
pub fn has_avx2() -> bool {
    const UNKNOWN: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    if ANSWER.load(Relaxed) == UNKNOWN {
        // Neither Miri nor an enclave may ask.
        ANSWER.store(u8::from(!cfg!(any(miri, target_env = "sgx")) && ask()), Relaxed);
    }
    ANSWER.load(Relaxed) == 1
}

fn ask() -> bool {
    const POPCNT_OSXSAVE_AVX: u32 = 1 << 23 | 1 << 27 | 1 << 28;
    const SAVES_XMM_YMM: u64 = 0b110;
    const AVX2: u32 = 1 << 5;
    // SAFETY: every x86-64 has CPUID, and OSXSAVE says that XGETBV may be run.
    unsafe {
        __cpuid(0).eax >= 7
            && __cpuid(1).ecx & POPCNT_OSXSAVE_AVX == POPCNT_OSXSAVE_AVX
            && _xgetbv(0) & SAVES_XMM_YMM == SAVES_XMM_YMM
            && __cpuid_count(7, 0).ebx & AVX2 != 0
    }
}

#[test]
fn the_standard_library_finds_the_same() {
    extern crate std;
    let expected = std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("popcnt");
    assert_eq!([has_avx2(), has_avx2()], [expected; 2]);
}
