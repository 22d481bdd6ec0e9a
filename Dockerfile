FROM golang:1.26-bookworm AS build
# ILP's solver links zlib and the C++ runtime; the base image lacks the first.
RUN apt-get update && apt-get install -y --no-install-recommends zlib1g-dev
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
# The tool is for the Job in config/sweep. Each program has its own list of licenses.
RUN hack/release-build.sh ./cmd/vone /out && mv /out/THIRD_PARTY_LICENSES /out/THIRD_PARTY_LICENSES.vone && \
    hack/release-build.sh ./cmd/manager /out

FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /out/ /
USER 65532:65532
ENTRYPOINT ["/manager"]
