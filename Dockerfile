FROM node:22-trixie-slim AS build
# pip fetches one model from its authors' package where GitHub cannot be reached.
RUN apt-get update && apt-get install --yes --no-install-recommends ca-certificates python3-pip
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && rm -rf node_modules/@ffmpeg-installer node_modules/onnxruntime-node/bin/*/darwin node_modules/onnxruntime-node/bin/*/win32
# The image holds its models, so a container needs no network. `--build-arg EARMARK_MODELS=light` makes it smaller.
ARG EARMARK_MODELS=full
ARG HF_ENDPOINT
RUN EARMARK_MODELS_DIR=/models node dist/apps/cli/main.js models pull

FROM node:22-trixie-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates ffmpeg tini \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build --chown=node:node /models /models
COPY --from=build /app/samples samples
COPY --from=build /app/dist dist
RUN chmod +x dist/apps/cli/main.js \
  && ln -s /app/dist/apps/cli/main.js /usr/local/bin/earmark \
  && install --directory --owner=node --group=node --mode=700 /data

ARG EARMARK_MODELS=full
ENV EARMARK_MODELS=$EARMARK_MODELS EARMARK_MODELS_DIR=/models
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 EARMARK_DATA_DIR=/data EARMARK_METRICS_PORT=9464
USER 1000:1000
VOLUME /data
EXPOSE 3000

# The metrics port answers in workers too, which serve no API.
HEALTHCHECK --interval=15s --timeout=10s --start-period=90s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.EARMARK_METRICS_PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "earmark"]
CMD ["serve"]
