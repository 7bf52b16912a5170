import os

from core_search.processes import started_process

MODULE = "tests.core_search.test_processes"


def echo(channel):
    for message in channel.receive(wait=True):
        print("noise on stdout")
        channel.send((os.getpid(), message))


def read_input(channel):
    channel.send(os.read(0, 1))


def crash(_channel):
    os._exit(3)


def test_a_worker_answers_whatever_it_prints():
    large = list(range(100_000))
    with started_process(MODULE, "echo") as channel:
        channel.send(large)
        [(pid, message)] = channel.receive(wait=True)
    assert pid != os.getpid()
    assert message == large


def test_a_worker_that_dies_closes_its_channel_and_nothing_hangs():
    with started_process(MODULE, "crash") as channel:
        assert list(channel.receive(wait=True)) == []
        assert channel.is_closed
        channel.send(list(range(100_000)))


def test_a_workers_standard_input_is_free_for_the_libraries_that_it_loads():
    with started_process(MODULE, "read_input") as channel:
        channel.send("not for standard input")
        assert list(channel.receive(wait=True)) == [b""]
