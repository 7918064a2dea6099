"""`claymound serve` and `claymound openapi`."""

import json
from typing import Annotated

import typer

commands = typer.Typer()


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="Address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="Port to listen on.")] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="Number of processes.")] = 1,
) -> None:
    """Start the service."""
    import uvicorn

    uvicorn.run("app.main:create_app", factory=True, host=host, port=port, workers=workers)


@commands.command()
def openapi() -> None:
    """Print the OpenAPI document."""
    from app.main import create_app

    print(json.dumps(create_app().openapi(), indent=1, ensure_ascii=False))
