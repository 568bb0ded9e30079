//! Progress bars, on a terminal only.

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
                let style = style("searching {msg} {bar:30} {percent}% {elapsed}");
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

/// For a job of this many parts.
pub fn counting(verb: &'static str, count: usize) -> ProgressBar {
    let style = style("{msg} {bar:30} {pos}/{len} {elapsed}");
    BARS.add(ProgressBar::new(count as u64).with_style(style).with_message(verb))
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
