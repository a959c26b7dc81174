//! Reads, dispatches and writes JSON-RPC messages.
//!
//! This replaces tower-lsp's own transport, which stops at the first malformed message, keeps
//! running after `exit`, hangs if the input ends while it awaits a reply, and dies if a handler
//! panics. This one answers every request, and starts the handlers in the order of the messages.

mod client_process;
mod incoming;
mod normalize;
mod uris;

use std::panic::AssertUnwindSafe;
use std::task::Poll;
use std::time::{Duration, Instant};

use blockscope_framing as framing;
use futures::future::BoxFuture;
use futures::stream::FuturesUnordered;
use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::{Value, json};
use tower::Service;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use self::client_process::ClientProcess;
use self::incoming::Incoming;
use self::uris::ClientUris;
use crate::worker::internal_error;

/// How long requests may still take once the client has left.
const GRACE_PERIOD: Duration = Duration::from_secs(1);

/// Serves until `exit` or the end of the input. Returns whether `shutdown` came first.
pub(crate) async fn serve<S: LanguageServer>(service: LspService<S>, socket: ClientSocket) -> bool {
    let mut input = incoming::read_standard_input();
    let (mut outgoing, mut replies) = socket.split();
    let mut transport = Transport {
        service,
        pending: FuturesUnordered::new(),
        client_uris: ClientUris::default(),
        client_exit: std::future::pending().boxed(),
        is_initialized: false,
        is_shut_down: false,
    };
    loop {
        tokio::select! {
            biased;
            Some(request) = outgoing.next() => transport.send(request),
            Some(response) = transport.pending.next() => transport.respond(response),
            () = &mut transport.client_exit => break,
            message = input.recv() => match message {
                None => break,
                Some(Incoming::Call { method, .. }) if method == "exit" => break,
                Some(Incoming::Call { method, id, params }) => transport.call(method, id, params).await,
                Some(Incoming::Reply(response)) => _ = replies.send(response).await,
                Some(Incoming::Malformed(response)) => transport.send(response),
            },
        }
    }
    let finish = async {
        while !transport.pending.is_empty() {
            tokio::select! {
                Some(request) = outgoing.next() => transport.send(request),
                Some(response) = transport.pending.next() => transport.respond(response),
            }
        }
    };
    _ = tokio::time::timeout(GRACE_PERIOD, finish).await;
    transport.is_shut_down
}

struct Transport<S> {
    service: LspService<S>,
    pending: FuturesUnordered<BoxFuture<'static, Option<Response>>>,
    client_uris: ClientUris,
    client_exit: BoxFuture<'static, ()>,
    is_initialized: bool,
    is_shut_down: bool,
}

impl<S: LanguageServer> Transport<S> {
    async fn call(&mut self, method: String, id: Option<Id>, mut params: Option<Value>) {
        let start = Instant::now();
        let is_initialize = method == "initialize";
        if is_initialize
            && !self.is_initialized
            && let Some(process) = ClientProcess::find(params.as_ref())
        {
            self.client_exit = process.wait_for_exit().boxed();
        }
        normalize::params(&method, &mut params);
        if let Some(message) = normalize::dropped_text_warning(&method, params.as_ref()) {
            let params = json!({ "type": MessageType::ERROR, "message": message });
            self.send(Request::build("window/showMessage").params(params).finish());
        }
        self.client_uris.record(&method, params.as_ref());
        self.is_shut_down |= self.is_initialized && method == "shutdown" && id.is_some();
        let mut request = Request::build(method.clone());
        if let Some(params) = params {
            request = request.params(params);
        }
        if let Some(id) = id.clone() {
            request = request.id(id);
        }
        let handled = AssertUnwindSafe(self.service.call(request.finish())).catch_unwind();
        let mut answer = handled
            .map(move |outcome| match outcome {
                Ok(Ok(Some(response))) => Some(response),
                Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
                Err(panic) => Some(Response::from_error(id?, internal_error(&*panic))),
            })
            .inspect(move |response| log(&method, response.as_ref(), start))
            .boxed();
        if is_initialize {
            // What follows must find the server initialised, even if the client did not wait.
            let response = answer.await.map(normalize::initialize_result);
            self.is_initialized |= response.as_ref().is_some_and(Response::is_ok);
            return self.respond(response);
        }
        // A handler hands its job to the worker when it is first polled.
        match futures::poll!(&mut answer) {
            Poll::Ready(response) => self.respond(response),
            Poll::Pending => self.pending.push(answer),
        }
    }

    fn respond(&self, response: Option<Response>) {
        response.into_iter().for_each(|response| self.send(response));
    }

    #[expect(clippy::disallowed_methods, reason = "the one writer of the protocol")]
    fn send(&self, message: impl Serialize) {
        // If the client no longer listens, the end of the input will follow.
        _ = framing::write(&mut std::io::stdout().lock(), &self.client_uris.serialize(message));
    }
}

/// A request's duration includes its wait in the worker's queue.
fn log(method: &str, response: Option<&Response>, start: Instant) {
    match response {
        Some(response) => {
            let (id, is_ok) = (response.id(), response.is_ok());
            tracing::info!(?method, ?id, is_ok, duration = ?start.elapsed(), "request");
        }
        None => tracing::debug!(?method, "notification"),
    }
}
