//! The thread that owns the session, and runs its jobs one after another.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use blockscope_tree::STACK_SIZE;
use salsa::{CancellationToken, Cancelled};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

/// What the worker's state does between jobs.
pub(crate) trait State: Send + 'static {
    /// Says what cancels the queries that follow.
    fn obey(&mut self, interrupt: Arc<Interrupt>);
    fn before_job(&mut self);
    /// How long to wait for a job before calling [`State::idle`].
    fn patience(&self) -> Duration;
    fn idle(&mut self);
    /// Tells the user of a panic that no request can carry.
    fn report(&self, error: Error);
}

type Job<S> = Box<dyn FnOnce(&mut S) + Send>;

pub(crate) struct Worker<S> {
    jobs: Sender<Job<S>>,
    /// Stops what the state does while it is idle.
    idle: Arc<Interrupt>,
}

/// Stops the queries of one job from another thread.
#[derive(Default)]
pub(crate) struct Interrupt {
    is_raised: AtomicBool,
    token: Mutex<Option<CancellationToken>>,
}

impl<S: State> Worker<S> {
    pub(crate) fn start(state: S) -> Worker<S> {
        let (jobs, queue) = channel();
        let worker = Worker { jobs, idle: Arc::default() };
        let idle = worker.idle.clone();
        let thread = std::thread::Builder::new().name("worker".to_owned()).stack_size(STACK_SIZE);
        thread.spawn(move || work(state, &queue, &idle)).expect("the system should allow a thread");
        worker
    }

    /// Queues a change, which makes whatever is being done for the old state pointless.
    pub(crate) fn change(&self, job: impl FnOnce(&mut S) + Send + 'static) {
        _ = self.jobs.send(Box::new(job));
        self.idle.raise();
    }

    /// Queues a request. Dropping the future cancels it.
    pub(crate) async fn ask<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut S) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (sender, answer) = oneshot::channel();
        let on_drop = RaiseOnDrop(Arc::default());
        let interrupt = on_drop.0.clone();
        _ = self.jobs.send(Box::new(move |state| {
            if !sender.is_closed() {
                state.obey(interrupt);
                _ = sender.send(contained(|| job(state)).flatten());
            }
        }));
        answer.await.unwrap_or_else(|_| Err(Error::internal_error()))
    }
}

fn work<S: State>(mut state: S, queue: &Receiver<Job<S>>, idle: &Arc<Interrupt>) {
    loop {
        idle.is_raised.store(false, Ordering::Relaxed);
        let outcomes = match queue.recv_timeout(state.patience()) {
            Ok(job) => {
                state.obey(Arc::default());
                [contained(|| state.before_job()), contained(|| job(&mut state))]
            }
            Err(RecvTimeoutError::Timeout) => {
                state.obey(idle.clone());
                [contained(|| state.idle()), Ok(())]
            }
            // The process is about to end, and freeing the database would only hold it up.
            Err(RecvTimeoutError::Disconnected) => return std::mem::forget(state),
        };
        let errors = outcomes.into_iter().filter_map(Result::err);
        errors.filter(|it| *it != Error::request_cancelled()).for_each(|it| state.report(it));
    }
}

fn contained<T>(job: impl FnOnce() -> T) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(|| Cancelled::catch(AssertUnwindSafe(job)))) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(Cancelled::PropagatedPanic)) => Err(internal_error(&"a helping thread failed")),
        Ok(Err(_)) => Err(Error::request_cancelled()),
        Err(panic) => Err(internal_error(&*panic)),
    }
}

pub(crate) fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    let message = format!(
        "internal error ({cause}). The fault is in blockscope, not in your program: please report \
         it with the lines from the server's log"
    );
    Error { message: message.into(), ..Error::internal_error() }
}

impl Interrupt {
    /// Names the token of the queries that run from now on, or none when they are done.
    pub(crate) fn watch(&self, token: Option<CancellationToken>) {
        *self.token.lock().unwrap_or_else(PoisonError::into_inner) = token;
        self.deliver();
    }

    fn raise(self: &Arc<Self>) {
        self.is_raised.store(true, Ordering::Relaxed);
        // salsa forgets a cancellation when an outermost query ends, and a job runs many.
        if self.deliver() {
            let interrupt = self.clone();
            tokio::spawn(async move {
                while interrupt.deliver() {
                    tokio::time::sleep(Duration::from_millis(1)).await;
                }
            });
        }
    }

    /// Says whether there were queries to cancel.
    fn deliver(&self) -> bool {
        let token = self.token.lock().unwrap_or_else(PoisonError::into_inner);
        let wanted = token.as_ref().filter(|_| self.is_raised.load(Ordering::Relaxed));
        wanted.inspect(|token| token.cancel()).is_some()
    }
}

struct RaiseOnDrop(Arc<Interrupt>);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

#[cfg(test)]
mod tests {
    use blockscope_analysis::{Database, Db};
    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;

    #[derive(Default)]
    struct Probe {
        interrupt: Arc<Interrupt>,
        reports: Mutex<Vec<Error>>,
    }

    impl State for Probe {
        fn obey(&mut self, interrupt: Arc<Interrupt>) {
            self.interrupt = interrupt;
        }
        fn before_job(&mut self) {}
        fn patience(&self) -> Duration {
            Duration::from_secs(60)
        }
        fn idle(&mut self) {}
        fn report(&self, error: Error) {
            self.reports.lock().unwrap().push(error);
        }
    }

    #[tokio::test]
    async fn a_panic_fails_its_own_request_only() {
        let worker = Worker::start(Probe::default());
        let error = worker.ask::<()>(|_| panic!("a bug")).await.unwrap_err();
        assert_eq!(error.code, ErrorCode::InternalError);
        assert!(
            error.message.contains("a bug") && error.message.contains("fault is in blockscope")
        );
        assert_eq!(worker.ask(|_| Ok(7)).await, Ok(7));
    }

    #[tokio::test]
    async fn a_panic_in_a_change_is_reported() {
        let worker = Worker::start(Probe::default());
        worker.change(|_| panic!("a bug"));
        assert_eq!(worker.ask(|probe| Ok(probe.reports.lock().unwrap().len())).await, Ok(1));
    }

    #[tokio::test]
    async fn dropping_a_request_stops_its_queries() {
        let worker = Worker::start(Probe::default());
        let (started, has_started) = oneshot::channel();
        let endless = worker.ask::<()>(|probe| {
            let db = Database::default();
            probe.interrupt.watch(Some(db.cancellation_token()));
            started.send(()).unwrap();
            loop {
                db.unwind_if_revision_cancelled();
            }
        });
        tokio::select! {
            _ = endless => unreachable!(),
            _ = has_started => {}
        }
        assert_eq!(worker.ask(|_| Ok(7)).await, Ok(7));
    }
}
