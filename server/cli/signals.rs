//! Finishing something before a signal ends the process.

/// Calls `prepare` on a thread of its own when Ctrl+C or a like signal comes. It must then call its
/// argument, which ends the process.
#[cfg(unix)]
pub(crate) fn before_termination(prepare: impl FnOnce(&(dyn Fn() + Sync)) + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // Under `nohup` there is no terminal, and a hang-up must stay ignored.
    let hang_up = crate::console::has_terminal().then_some(SIGHUP);
    let wanted = [SIGINT, SIGQUIT, SIGTERM].into_iter().chain(hang_up);
    let Ok(mut signals) = Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        prepare(&|| _ = emulate_default_handler(signal));
    });
}

#[cfg(not(unix))]
pub(crate) fn before_termination(_prepare: impl FnOnce(&(dyn Fn() + Sync)) + Send + 'static) {}

/// Makes a write beyond `ulimit -f` fail with an error, instead of ending the process.
pub(crate) fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        let unread = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
        _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread);
    }
}
