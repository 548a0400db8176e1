"""The files under `code/` that a task asks for. The static site has the same ones on disk."""

import asyncio
import json
from functools import partial

from starlette.requests import Request
from starlette.responses import FileResponse, Response

from sampling import InputError
from variate_lab.hosts.code import files, runtimes
from variate_lab.hosts.server.film_route import BUSY
from variate_lab.hosts.server.work_queue import QUICK, Asker, Busy
from variate_lab.stage.own_work.task import target_json

# They are compressed already. Naming an encoding keeps Streamlit from trying again.
_FOR_GOOD = {"cache-control": "max-age=31536000, immutable", "content-encoding": "identity"}
_JSON = partial(Response, headers={"cache-control": "no-cache"}, media_type="application/json")


async def serve_code(request: Request) -> Response:
    name = request.path_params["name"]
    if not name.startswith("target-"):
        return await asyncio.to_thread(_file, name)
    texts = [request.query_params.get(key, "") for key in ("target", "proposal")]
    try:
        return _JSON(await QUICK.run(partial(target_json, *texts), Asker(), tuple(texts)))
    except Busy:
        return Response(status_code=BUSY)
    except InputError as error:
        return _JSON(json.dumps({"error": f"This task's target can't be read. {error}"}))


def _file(name: str) -> Response:
    if name == "listing.json":
        return _JSON(files.listing())
    if name == files.workers()[0]:
        return Response(files.workers()[1], headers=_FOR_GOOD)
    if name in runtimes.FILES.values() and runtimes.are_fetched():
        return FileResponse(runtimes.folder() / name, headers=_FOR_GOOD)
    return Response(status_code=404)
