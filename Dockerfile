FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --include=dev --no-audit --no-fund
COPY . .
# The image holds what the package holds, with the dependencies that the lock file names. The optional ones are
# compilers and test tools.
RUN npm run build \
  && npm pack --ignore-scripts \
  && tar -xzf crowfoot-*.tgz \
  && cp package-lock.json package/ \
  && cd package \
  && npm ci --ignore-scripts --omit=dev --omit=optional --no-audit --no-fund

FROM node:22-bookworm-slim
COPY --from=build /source/package /opt/crowfoot
RUN ln -s /opt/crowfoot/bin/crowfoot.js /usr/local/bin/crowfoot && install -d -o node -g node -m 700 /data
ENV CROWFOOT_HOST=0.0.0.0 CROWFOOT_DATA_DIR=/data PORT=3000
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/v1/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["crowfoot"]
CMD ["serve"]
