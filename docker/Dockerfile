# The service. This file is untested: see docs/development.md. From the top of the repository:
#
#   docker build -f docker/Dockerfile -t kanaseek .
#   docker run -e KANASEEK_TOKEN -p 127.0.0.1:8000:8000 -v kanaseek:/data kanaseek

# The full image has the C compiler that the kernels need.
FROM python:3.11-bookworm AS build
COPY . /source
RUN python -m venv /opt/kanaseek && /opt/kanaseek/bin/pip install --no-cache-dir "/source[serve,opensearch]"

FROM python:3.11-slim-bookworm
COPY --from=build /opt/kanaseek /opt/kanaseek
RUN useradd --uid 10001 --no-create-home kanaseek && install -d -o kanaseek /data
ENV PATH=/opt/kanaseek/bin:$PATH KANASEEK_HOME=/data
USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health')"]
ENTRYPOINT ["kanaseek"]
# A published port does not reach the container's loopback, so it will not start without KANASEEK_TOKEN.
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
