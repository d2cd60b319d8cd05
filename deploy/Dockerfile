# UNTESTED: no Docker engine was at hand when this was written.
#
# Build from the root of the repository:
#
#   docker build -f deploy/Dockerfile -t exuvia .

FROM node:22-bookworm-slim AS pages
WORKDIR /graphiql
COPY web/graphiql .
RUN npm ci --ignore-scripts && npm run build
WORKDIR /dashboard
COPY web/dashboard .
RUN npm ci --ignore-scripts && npm run build

FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
COPY --from=pages /graphiql/static web/graphiql/static
COPY --from=pages /dashboard/static web/dashboard/static
# Loading ONNX Runtime takes cgo.
RUN CGO_ENABLED=1 go build -trimpath -ldflags='-s -w' -o /exuvia ./cmd/exuvia

FROM debian:bookworm-slim
# At its first start Exuvia fetches ONNX Runtime with pip, and its model over
# HTTPS. Keep /var/cache/exuvia on a volume, and that happens only once.
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates curl python3-pip \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home exuvia \
 && install -d -o exuvia -g exuvia /var/lib/exuvia /var/cache/exuvia
COPY --from=build /exuvia /usr/local/bin/exuvia
USER exuvia
ENV EXUVIA_LISTEN=0.0.0.0:8080 \
    EXUVIA_DATA=/var/lib/exuvia \
    EXUVIA_CACHE=/var/cache/exuvia
VOLUME ["/var/lib/exuvia", "/var/cache/exuvia"]
EXPOSE 8080
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/health"]
ENTRYPOINT ["exuvia"]
CMD ["serve"]
