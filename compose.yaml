# Crowfoot with Postgres and Redis. Its settings come from the file .env: see docs/deploy.md.
services:
  crowfoot:
    build: .
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    env_file: .env
    environment:
      DATABASE_URL: postgres://crowfoot@postgres/crowfoot
      # Apart from the address, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      REDIS_URL: redis://redis
      # A proxy on the host arrives from the gateway of Docker's network.
      CROWFOOT_TRUSTED_PROXIES: ${CROWFOOT_TRUSTED_PROXIES:-172.16.0.0/12,192.168.0.0/16}
    # Crowfoot waits up to 20 seconds for the database to take the last edits.
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: crowfoot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the server does not answer until it has made its database.
      test: pg_isready --host 127.0.0.1 --username crowfoot
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds nothing that is worth keeping.
    command: ["redis-server", "--save", ""]

volumes:
  postgres:
