//! The two routes.

use crate::{
    counter::{Counter, Status},
    issuer::Refusal,
};
use axum::{
    Json, Router,
    body::Bytes,
    extract::{DefaultBodyLimit, Path, State, rejection::BytesRejection},
    http::{HeaderValue, StatusCode, header},
    middleware::map_response,
    response::{IntoResponse, Response},
    routing::{get, post},
};
use gearkit_chain::ActorId;
use gearkit_codec::scalars;
use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::Arc;

const MAX_BODY: usize = 4 * 1024;

pub fn routes(counter: Arc<Counter>) -> Router {
    Router::new()
        .route("/gasless/voucher/request", post(request).options(StatusCode::NO_CONTENT))
        .route("/gasless/voucher/{program}/status", get(status))
        .fallback(async || {
            Problem(StatusCode::NOT_FOUND, "NoSuchRoute", "there is no such route".into())
        })
        .layer(DefaultBodyLimit::max(MAX_BODY))
        .layer(map_response(allow_any_origin))
        .with_state(counter)
}

/// Requests carry no credentials, so a page of another origin gains nothing that `curl` lacks.
async fn allow_any_origin(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
    headers.insert(header::ACCESS_CONTROL_ALLOW_HEADERS, HeaderValue::from_static("content-type"));
    response
}

struct Problem(StatusCode, &'static str, String);

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.0, Json(json!({"error": self.1, "message": self.2}))).into_response()
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        let (status, name, message) = match refusal {
            Refusal::UnlistedProgram => (
                StatusCode::FORBIDDEN,
                "UnlistedProgram",
                "vouchers are not issued for this program",
            ),
            Refusal::AccountLimit => {
                (StatusCode::TOO_MANY_REQUESTS, "AccountLimit", "this account has had its share")
            }
            Refusal::TotalLimit => {
                (StatusCode::TOO_MANY_REQUESTS, "TotalLimit", "the budget is used up")
            }
            Refusal::Unavailable => (
                StatusCode::SERVICE_UNAVAILABLE,
                "Unavailable",
                "no voucher can be issued now; try again",
            ),
        };
        Self(status, name, message.into())
    }
}

fn bad_request(message: String) -> Problem {
    Problem(StatusCode::BAD_REQUEST, "BadRequest", message)
}

fn address(field: &str, text: &str) -> Result<ActorId, Problem> {
    let address = scalars::address(text).ok().filter(|address| !address.is_zero());
    address.ok_or_else(|| bad_request(format!("{field} must be an address, as 0x hex or SS58")))
}

#[derive(Deserialize)]
struct Request {
    account: String,
    program: String,
}

async fn request(
    State(counter): State<Arc<Counter>>,
    body: Result<Bytes, BytesRejection>,
) -> Result<Json<Value>, Problem> {
    let body = body.map_err(|_| {
        Problem(StatusCode::PAYLOAD_TOO_LARGE, "TooLarge", "the limit is 4 KiB".into())
    })?;
    let Request { account, program } =
        serde_json::from_slice(&body).map_err(|error| bad_request(error.to_string()))?;
    let (account, program) = (address("account", &account)?, address("program", &program)?);
    let id = counter.request(account, program).await?;
    Ok(Json(json!({"voucherId": id.to_string()})))
}

async fn status(
    State(counter): State<Arc<Counter>>,
    Path(program): Path<String>,
) -> Result<Json<Value>, Problem> {
    let program = address("program", &program)?;
    let Status { enabled, amount, duration } = counter.status(program).await?;
    Ok(Json(json!({"enabled": enabled, "duration": duration, "amount": amount.to_string()})))
}
