from bot.services.tariffs.statements import read_statement
from engine.offers.offer import Offer
from tests.support.tariffs import GB


def test_a_piece_is_read_in_the_light_of_the_plan_that_it_amends():
    plan = Offer(kb=25 * GB, abroad_minutes=100)
    assert read_statement("davon 10 GB in der EU", 0, plan) == Offer(eu_kb=10 * GB)
    assert read_statement("Indien, Türkei und EU", 0, plan).abroad_countries == ("IN", "TR", "EU")
    pool = Offer(abroad_minutes=250, abroad_countries=("IN", "TR"))
    assert read_statement("250 Minuten nach Indien und Türkei", 0, plan) == pool
