#!/usr/bin/python3
"""Usage: gnuradio_thresholds.py DELAY_US:LEVEL_DB...

Finds the C/N at which the example's receiver loses 1 % of its packets in the UK mode, with no echo and with each echo alone.
No part of Bench is used: GNU Radio modulates, and numpy adds the echo and the noise.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
from gnuradio import blocks, digital, dtv, gr

RECEIVER = Path(__file__).parents[3] / "examples" / "gnuradio" / "gnuradio_receiver.py"
SAMPLES_PER_US = 64 / 7
CARRIERS, POINTS, CELLS, GUARD = 1705, 2048, 1512, 64
SAMPLES = 1 << 24
PACKETS = 30_000
# The receiver locks before these packets, and the samples end after them.
COUNTED = range(3_000, 29_000)
REFERENCE = 1e-2
STEP_DB = 0.15

random = np.random.default_rng(1)


def numbered_packets():
    packets = random.integers(0, 256, (PACKETS, 188), dtype=np.uint8)
    packets[:, :4] = 0x47, 0x01, 0x00, 0x10
    return packets


def modulate(packets):
    qam, rate = dtv.MOD_64QAM, dtv.C2_3
    sink = blocks.vector_sink_c()
    graph = gr.top_block()
    graph.connect(
        blocks.vector_source_b(packets.ravel().tolist()),
        dtv.dvbt_energy_dispersal(1),
        dtv.dvbt_reed_solomon_enc(2, 8, 0x11D, 255, 239, 8, 51, 8),
        dtv.dvbt_convolutional_interleaver(136, 12, 17),
        dtv.dvbt_inner_coder(1, CELLS, qam, dtv.NH, rate),
        dtv.dvbt_bit_inner_interleaver(CELLS, qam, dtv.NH, dtv.T2k),
        dtv.dvbt_symbol_inner_interleaver(CELLS, dtv.T2k, 1),
        dtv.dvbt_map(CELLS, qam, dtv.NH, dtv.T2k, 1),
        dtv.dvbt_reference_signals(gr.sizeof_gr_complex, CELLS, POINTS, qam, dtv.NH, rate, rate, dtv.GI_1_32, dtv.T2k, 1, 0),
        digital.ofdm_cyclic_prefixer(POINTS, POINTS + GUARD, 0, ""),
        sink)
    graph.run()
    samples = np.array(sink.data()[:SAMPLES], dtype=np.complex64)
    return samples / np.sqrt(np.mean(np.abs(samples[SAMPLES // 2:]) ** 2))


def with_echo(direct, delay_us, level_db):
    turns = np.fft.fftfreq(len(direct)) * delay_us * SAMPLES_PER_US
    return np.fft.ifft(np.fft.fft(direct) * (1 + 10 ** (level_db / 20) * np.exp(-2j * np.pi * turns))).astype(np.complex64)


def error_ratio(signal, packets, cn_db):
    deviation = np.sqrt(10 ** (-cn_db / 10) * POINTS / CARRIERS / 2)
    noise = (np.float32(deviation) * random.standard_normal(2 * len(signal), dtype=np.float32)).view(np.complex64)
    output = subprocess.run(
        [sys.executable, RECEIVER, "2k-64qam-2/3-1/32"], input=(signal + noise).tobytes(), stdout=subprocess.PIPE, check=True).stdout
    received = {output[start:start + 188] for start in range(0, len(output), 188)}
    return sum(packets[number].tobytes() not in received for number in COUNTED) / len(COUNTED)


def threshold(signal, packets, start_db):
    """Steps the C/N across the threshold, and interpolates the ratio's logarithm."""
    cn_db, ratio = start_db, error_ratio(signal, packets, start_db)
    while cn_db < 30:
        is_far = ratio > 30 * REFERENCE
        next_db = cn_db + (3 * STEP_DB if is_far else STEP_DB if ratio > REFERENCE else -STEP_DB)
        following = error_ratio(signal, packets, next_db)
        print(f"{next_db:.2f} dB: {following:.4f}", file=sys.stderr)
        if not is_far and (ratio > REFERENCE) != (following > REFERENCE):
            return cn_db + (next_db - cn_db) * np.log(ratio / REFERENCE) / np.log(ratio / following)
        cn_db, ratio = next_db, following
    return np.nan


def main():
    gr.logging().set_default_level(gr.log_levels.off)
    packets = numbered_packets()
    direct = modulate(packets)
    reference_db = threshold(direct, packets, 19.05)
    print(f"| Echo | C/N dB | END_direct dB |\n|---|--:|--:|\n| none | {reference_db:.2f} | |", flush=True)
    for echo in sys.argv[1:]:
        delay_us, level_db = map(float, echo.split(":"))
        cn_db = threshold(with_echo(direct, delay_us, level_db), packets, reference_db + STEP_DB)
        print(f"| `{delay_us:g}us:{level_db:g}dB` | {cn_db:.2f} | {cn_db - reference_db:.2f} |", flush=True)


if __name__ == "__main__":
    main()
