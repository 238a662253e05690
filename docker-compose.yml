# A server and two workers on PostgreSQL and Redis. See docs/scaling.md.
#
#   printf 'POSTGRES_PASSWORD=%s\nREDIS_PASSWORD=%s\n' $(openssl rand -hex 24) $(openssl rand -hex 24) >> .env
#   docker compose up --build
#
# Any other setting in .env reaches the server and the workers.

x-earmark: &earmark
  build: .
  env_file: .env
  environment:
    HOST: 0.0.0.0
    PORT: '3000'
    EARMARK_DATA_DIR: /data
    DATABASE_URL: postgres://earmark:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/earmark
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis
  volumes:
    - files:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  restart: unless-stopped
  stop_grace_period: 30s

services:
  server:
    <<: *earmark
    command: serve --no-worker
    ports:
      - 127.0.0.1:3000:3000

  worker:
    <<: *earmark
    command: worker
    deploy:
      replicas: 2

  postgres:
    image: pgvector/pgvector:0.8.6-pg17
    command: postgres -c max_connections=200 -c shared_buffers=512MB -c maintenance_work_mem=512MB
    # An HNSW index is built in shared memory.
    shm_size: 1g
    environment:
      POSTGRES_USER: earmark
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=earmark]
      interval: 5s
      retries: 20
    restart: unless-stopped

  redis:
    image: redis:7.2-alpine
    command: redis-server --appendonly yes --maxmemory-policy noeviction --requirepass ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 20
    restart: unless-stopped

volumes:
  files:
  postgres:
  redis:
