//! What the fuzzers found stays mended, and their checks hold on ordinary input.

use std::fs;

use ll1_tests::consumer::repository;
use ll1_tests::fuzzing;

#[test]
fn findings_stay_mended() {
    for (folder, target) in [("generator", fuzzing::generator as fn(&[u8])), ("driver", fuzzing::driver)] {
        for entry in fs::read_dir(repository().join("tests/fuzz/findings").join(folder)).unwrap() {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            target(&fs::read(path).unwrap());
        }
    }
}
