#!/usr/bin/python3
"""Decode a UK-mode file from `bench waveform` with GNU Radio 3.10, and compare it with the transport stream that went in.

Usage: gnuradio_decode.py SIGNAL.cf32 SENT.ts
The receiver acquires during the first super-frames, so the signal needs at least five. Exits with 1 unless every packet is right.
"""

import sys
from pathlib import Path

from gnuradio import blocks, dtv, fft, gr

POINTS, CARRIERS, CELLS, GUARD, PACKET = 2048, 1705, 1512, 64, 188
NULL_PACKET = bytes([0x47, 0x1F, 0xFF, 0x10]).ljust(PACKET, b"\xff")


def decode(path: str) -> bytes:
    qam, rate, flat, size = dtv.MOD_64QAM, dtv.C2_3, dtv.NH, dtv.T2k
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(
        blocks.file_source(gr.sizeof_gr_complex, path),
        dtv.dvbt_ofdm_sym_acquisition(1, POINTS, CARRIERS, GUARD, 30.0),
        fft.fft_vcc(POINTS, True, [], True),
        dtv.dvbt_demod_reference_signals(gr.sizeof_gr_complex, POINTS, CELLS, qam, flat, rate, dtv.C1_2, dtv.GI_1_32, size, 0, 0),
        dtv.dvbt_demap(CELLS, qam, flat, size, 1.0),
        dtv.dvbt_symbol_inner_interleaver(CELLS, size, 0),
        dtv.dvbt_bit_inner_deinterleaver(CELLS, qam, flat, size),
        blocks.vector_to_stream(1, CELLS),
        dtv.dvbt_viterbi_decoder(qam, flat, rate, 768),
        dtv.dvbt_convolutional_deinterleaver(136, 12, 17),
        dtv.dvbt_reed_solomon_dec(2, 8, 0x11D, 255, 239, 8, 51, 8),
        dtv.dvbt_energy_descramble(8),
        sink,
    )
    graph.run()
    return bytes(sink.data())


def packets(stream: bytes) -> list[bytes]:
    return [stream[start : start + PACKET] for start in range(0, len(stream) - PACKET + 1, PACKET)]


def main(signal_path: str, sent_path: str) -> int:
    gr.logging().set_default_level(gr.log_levels.off)
    sent_bytes, received_bytes = Path(sent_path).read_bytes(), decode(signal_path)
    sent, received = packets(sent_bytes), packets(received_bytes)
    # A real stream repeats single packets, so a long run finds the place.
    first = sent_bytes.find(received_bytes[: 500 * PACKET]) // PACKET
    if not received or first < 0:
        print(f"{len(received)} packets came out, and the first 500 are not a run that was sent.")
        return 1
    wrong = sum(got != expected for got, expected in zip(received, sent[first:] + [NULL_PACKET] * len(received)))
    print(f"{len(received)} packets came out, from packet {first} on; {wrong} are wrong.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
