"""What a call costs before any work: gRPC, and Starlette on uvicorn, answering with nothing."""

import socket

import grpc
import uvicorn
import uvloop
from starlette.applications import Starlette
from starlette.responses import Response
from starlette.routing import Route


async def empty_grpc(payload, context):
    return b""


async def empty_http(request):
    await request.body()
    return Response(b"{}", media_type="application/json")


async def main():
    server = grpc.aio.server()
    handlers = {"Quote": grpc.unary_unary_rpc_method_handler(empty_grpc)}
    service = grpc.method_handlers_generic_handler("lifecalc.v1.PricingService", handlers)
    server.add_generic_rpc_handlers([service])
    port = server.add_insecure_port("127.0.0.1:0")
    await server.start()

    route = Route("/lifecalc.v1.PricingService/Quote", empty_http, methods=["POST"])
    config = uvicorn.Config(Starlette(routes=[route]), log_level="error", access_log=False)
    listener = socket.create_server(("127.0.0.1", 0))
    url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    print(f"gRPC 127.0.0.1:{port}\nJSON {url}\ncache none", flush=True)
    await uvicorn.Server(config).serve([listener])


if __name__ == "__main__":
    uvloop.run(main())
