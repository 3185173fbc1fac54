# Lets the scheduler write to your out/ folder, which must exist and belong to CONIC_USER.
# deploy/compose.sh sees to both.
services:
  scheduler:
    command: --trace out/trace.jsonl ${CONIC_ARGS:-}
    environment:
      CONIC_WRAPPED: "yes"
      CONIC_CTL: ${CONIC_CTL:-}
    volumes:
      - {type: bind, source: "${CONIC_HERE:-..}/out", target: /here/out}
  view:
    environment:
      CONIC_WRAPPED: "yes"
