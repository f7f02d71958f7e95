# One polling worker on SQLite. Put TARIFBOT_TOKEN and any other settings into .env.
services:
  tarifbot:
    build: .
    env_file: .env
    environment:
      TARIFBOT_TOKEN: ${TARIFBOT_TOKEN:?get a token from @BotFather and put it into .env}
    volumes:
      - data:/data
    init: true
    restart: unless-stopped
    stop_grace_period: 20s
    logging:
      driver: local

volumes:
  data:
