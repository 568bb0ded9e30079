//! A progress bar for deep searches, on a terminal only.

use super::output::printable;
use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use super::input::Input;

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Shows how much of the file's search budget is spent, once the work has gone on for a while.
pub fn during<T>(input: &Input, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |millis| {
                ended.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
            };
            if goes_on(1000) {
                let style =
                    ProgressStyle::with_template("searching {msg} {bar:30} {percent}% {elapsed}")
                        .unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = BARS.add(
                    ProgressBar::new(100).with_style(style).with_message(printable(&input.name)),
                );
                while goes_on(100) {
                    bar.set_position(input.document.percent_searched().into());
                }
                bar.finish_and_clear();
            }
        });
        let _running = running;
        work()
    })
}
