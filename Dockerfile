FROM python:3.11-slim AS build
# With --build-arg OCR=1 the bot reads screenshots; the image grows by about 400 MB.
ARG OCR=
WORKDIR /source
COPY . .
RUN python -m venv /opt/tarifbot \
    && /opt/tarifbot/bin/pip install --no-cache-dir -c constraints.txt ".[postgres${OCR:+,ocr}]"

FROM python:3.11-slim
COPY --from=build /opt/tarifbot /opt/tarifbot
RUN useradd --uid 10001 --create-home tarifbot \
    && install -d -o tarifbot -g tarifbot -m 0700 /data
ENV PATH=/opt/tarifbot/bin:$PATH \
    TARIFBOT_DATABASE_URL=sqlite:////data/tarifbot.db \
    TARIFBOT_DOWNLOADS=/data/downloads \
    TARIFBOT_WEBHOOK_HOST=0.0.0.0
USER tarifbot
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=15s --start-period=60s CMD ["tarifbot", "health"]
ENTRYPOINT ["tarifbot"]
CMD ["run"]
