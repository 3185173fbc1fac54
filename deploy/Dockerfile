ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
COPY deploy/packages/build.txt /packages.txt
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive xargs -a /packages.txt \
    apt-get install -y -qq --no-install-recommends busybox-static >/dev/null
COPY . /source
RUN cmake -S /source -B /build && cmake --build /build -j "$(nproc)" -t scheduler robotd \
 && sh /source/deploy/image/assemble.sh /build/bin /image

FROM scratch
COPY --from=build /image /
USER 65534:65534
ENV PATH=/usr/bin XDG_CACHE_HOME=/tmp
CMD ["scheduler", "--help"]
