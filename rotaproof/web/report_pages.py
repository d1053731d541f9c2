"""The pages of a report: its progress while it is made, then the report itself and its downloads."""

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug import Response

from rotaproof.report.html.document import as_file
from rotaproof.web.navigation import form_address
from rotaproof.web.pages import attachment, memory, page

routes = Blueprint("reports", __name__)


@routes.get("/report/<token>")
def show(token: str) -> Response:
    """Show a job's progress or its report. The query may ask for the progress as JSON, or for a file to save."""
    job = memory().job(token) or abort(404)
    finished = job.finished.is_set()
    if "progress" in request.args:
        return jsonify(finished=finished, text=job.progress, draft=job.draft)
    if job.report and "download" in request.args:
        return attachment(as_file(job.report).encode("utf-8", "replace"), "rotaproof-report.html")
    if job.outcome.briefing and "briefing" in request.args:
        return attachment(as_file(job.outcome.briefing).encode("utf-8", "replace"), "rotaproof-briefing.html")
    back = form_address(job.task, job.upload, token)
    return page("job.html", job=job, finished=finished, token=token, back=back, task=job.task, upload=job.upload)


@routes.get("/report/<token>/<int:number>")
def download(token: str, number: int) -> Response:
    """Send one of the files that came with a report."""
    job = memory().job(token) or abort(404)
    if number >= len(job.outcome.downloads):
        abort(404)
    file = job.outcome.downloads[number]
    return attachment(file.data, file.name)


@routes.post("/report/<token>")
def cancel(token: str) -> Response:
    """Stop a job if it is still running, and go back to its page."""
    job = memory().job(token) or abort(404)
    if not job.finished.is_set():
        memory().runner.stop(token, job)
    return redirect(url_for(".show", token=token), 303)
