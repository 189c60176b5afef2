# One Elasticsearch node for trying kanaseek. This file is untested: see docs/development.md.
#
#   docker compose -f docker/compose.yaml up --wait
#   kanaseek index people.csv --index people --field name --url http://127.0.0.1:9200
#
# With the service and its page on http://127.0.0.1:8000 as well:
#
#   export KANASEEK_TOKEN=$(openssl rand -hex 24)
#   docker compose -f docker/compose.yaml --profile service up --wait
name: kanaseek

services:
  elasticsearch:
    image: elasticsearch:8.19.21
    environment:
      discovery.type: single-node
      xpack.security.enabled: "false" # which is why the port is bound to loopback
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    ports:
      - "127.0.0.1:9200:9200"
    volumes:
      - data:/usr/share/elasticsearch/data
    healthcheck:
      test: ["CMD", "curl", "-fsS", "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow"]
      interval: 5s
      retries: 30

  service:
    profiles: [service]
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [serve, --host, 0.0.0.0, --port, "8000", --url, "http://elasticsearch:9200"]
    environment:
      - KANASEEK_TOKEN # from your shell
    init: true
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - cache:/data
    depends_on:
      elasticsearch:
        condition: service_healthy

volumes:
  cache:
  data:
