#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ll1_tests::fuzzing::driver(data));
