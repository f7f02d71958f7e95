"""Exports of phone apps and routers."""
