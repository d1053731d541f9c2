"""A report: its progress while it is made, then the report itself."""

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug import Response

from rotaproof.report.html.document import as_file
from rotaproof.web.navigation import form_of
from rotaproof.web.pages import attachment, memory, page

routes = Blueprint("reports", __name__)


@routes.get("/report/<token>")
def show(token: str) -> Response:
    job = memory().job(token) or abort(404)
    finished = job.finished.is_set()
    if "progress" in request.args:
        return jsonify(finished=finished, text=job.progress)
    if job.report and "download" in request.args:
        return attachment(as_file(job.report).encode("utf-8", "replace"), "rotaproof-report.html")
    back = form_of(job.task, job.upload, token)
    return page("job.html", job=job, finished=finished, token=token, back=back, task=job.task, upload=job.upload)


@routes.get("/report/<token>/<int:number>")
def download(token: str, number: int) -> Response:
    job = memory().job(token) or abort(404)
    for each in job.ending.downloads[number : number + 1]:
        return attachment(each.data, each.name)
    abort(404)


@routes.post("/report/<token>")
def cancel(token: str) -> Response:
    job = memory().job(token) or abort(404)
    if not job.finished.is_set():
        memory().runner.stop(token, job)
    return redirect(url_for(".show", token=token), 303)
