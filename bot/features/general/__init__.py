"""Help, settings, files in and out, and operating the bot."""
