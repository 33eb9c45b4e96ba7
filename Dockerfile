FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY requirements requirements
RUN pip install --no-cache-dir --require-hashes -r requirements/uv.txt \
    && uv venv /opt/lifecalc \
    && uv pip install --python /opt/lifecalc --compile-bytecode --require-hashes -r requirements/runtime.txt
COPY pyproject.toml README.md ./
COPY clients/python clients/python
COPY service service
RUN uv pip install --python /opt/lifecalc --compile-bytecode --no-deps .

FROM python:3.11-slim-bookworm
COPY --from=build /opt/lifecalc /opt/lifecalc
ENV PATH=/opt/lifecalc/bin:$PATH LIFECALC_HOST=0.0.0.0
USER 10001:10001
EXPOSE 50051 8080
ENTRYPOINT ["lifecalc"]
CMD ["serve"]
