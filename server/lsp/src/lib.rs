//! The language server: documents, positions and conversions. It knows no rule of any language.
//!
//! It has three threads. One reads standard input. The caller's thread runs the `transport`, which
//! dispatches messages to tower-lsp. The `worker` owns all documents and handles edits and requests
//! in the order of arrival, so each request is answered for the text that it was sent for.
//!
//! Internal to blockscope: this interface may change in any release.

mod capabilities;
mod check;
mod client_config;
mod features;
mod markdown;
mod places;
mod positions;
mod server;
mod session;
mod transport;
mod worker;
mod workspace;

use tower_lsp::LspService;

/// Serves on standard input and output until the client says `exit` or goes away. Says whether a
/// `shutdown` request came first, without which the protocol asks for exit status 1.
pub fn serve() -> bool {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
    let runtime = runtime.expect("a runtime without I/O needs nothing of the system");
    runtime.block_on(async {
        let (service, socket) = LspService::new(server::Server::new);
        transport::serve(service, socket).await
    })
}
