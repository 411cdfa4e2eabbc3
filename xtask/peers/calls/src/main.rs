//! Makes the same call through each peer.
//!
//! `calls time` prints a line for each case and peer: nanoseconds a call, in each round.
//! `calls blocked [pinned]` does the same while statx returns `ENOSYS`.
//! `calls repeat PEER CALL COUNT` just makes the calls, for callgrind.
//! `calls filtered PEER CALL WHEN` blocks statx `before` or `after` a first call, and tries again.

#[allow(dead_code)]
#[path = "../../../../tests/support/bpf.rs"]
mod bpf;
mod peers;

use std::ffi::CString;
use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd};
use std::time::Instant;

use peers::{Case, PEERS, Peer};

const ROUNDS: usize = 601;
const BATCH: u32 = 200;

/// A file that every system has, or one beside it that is not there.
fn case(exists: bool) -> Case {
    let name: &str = if exists { "os-release" } else { "no-release" };
    // SAFETY: for the missing case the number is not open, and the `File` is leaked, so nothing is
    // closed.
    let file: File = if exists {
        File::open("/usr/lib/os-release").unwrap()
    } else {
        unsafe { File::from_raw_fd(999) }
    };
    let path: &str = format!("/usr/lib/{name}").leak();
    let (file, directory): (&File, &File) = (
        Box::leak(file.into()),
        Box::leak(File::open("/usr/lib").unwrap().into()),
    );
    let c_string = |text: &str| &*Box::leak(CString::new(text).unwrap().into_boxed_c_str());
    Case {
        text: path,
        path: c_string(path),
        name: c_string(name),
        file,
        fd: file.as_raw_fd(),
        dirfd: directory.as_raw_fd(),
    }
}

/// Runs `work` that many frames further down. A buffer's offset in its page changes a call's time
/// by several percent, so the rounds try every offset.
#[inline(never)]
fn deeper(frames: usize, work: &dyn Fn() -> f64) -> f64 {
    std::hint::black_box(if frames == 0 {
        work()
    } else {
        deeper(frames - 1, work)
    })
}

fn time(call: &str, exists: bool) {
    let (case, peers): (Case, Vec<&Peer>) = (
        case(exists),
        PEERS.iter().filter(|peer| peer.call == call).collect(),
    );
    let mut rounds: Vec<Vec<String>> = vec![Vec::new(); peers.len()];
    for round in 0..ROUNDS {
        // Each round starts with another peer.
        for index in (0..peers.len()).map(|place| (place + round) % peers.len()) {
            peers::prepare(peers[index]);
            let batch = || {
                let start: Instant = Instant::now();
                (0..BATCH).for_each(|_| assert_eq!((peers[index].run)(&case), exists));
                start.elapsed().as_secs_f64() * 1e9 / f64::from(BATCH)
            };
            rounds[index].push(deeper(round % 257, &batch).to_string());
        }
    }
    for (peer, times) in peers.iter().zip(rounds) {
        println!(
            "{call}, {}\t{}\t{}",
            if exists { "hit" } else { "miss" },
            peer.name,
            times.join(" ")
        );
    }
}

fn find(name: &str, call: &str) -> &'static Peer {
    PEERS
        .iter()
        .find(|it| (it.name, it.call) == (name, call))
        .unwrap()
}

fn main() {
    match &std::env::args()
        .collect::<Vec<String>>()
        .iter()
        .map(String::as_str)
        .collect::<Vec<&str>>()[1..]
    {
        ["time"] => ["stat", "lstat", "fstat", "fstatat"]
            .iter()
            .for_each(|call| [true, false].into_iter().for_each(|hit| time(call, hit))),
        ["blocked", pinned @ ..] => {
            bpf::filter(&[libc::SYS_statx], bpf::fail_with(libc::ENOSYS));
            if !pinned.is_empty() {
                rawstat::Abi::Stat64.pin().unwrap();
            }
            time("stat", true);
            time("fstat", true);
        }
        ["list"] => PEERS
            .iter()
            .for_each(|peer| println!("{}\t{}", peer.call, peer.name)),
        ["repeat", name, call, count] => {
            let case: Case = case(true);
            let peer: &Peer = find(name, call);
            (0..count.parse::<u32>().unwrap()).for_each(|_| assert!((peer.run)(&case)));
        }
        ["filtered", name, call, when] => {
            let case: Case = case(true);
            let works = || (find(name, call).run)(&case);
            assert!(*when == "before" || works());
            bpf::filter(&[libc::SYS_statx], bpf::fail_with(libc::EPERM));
            println!("{}", if works() { "works" } else { "fails" });
        }
        _ => panic!("run this through `cargo xtask bench`"),
    }
}
