#!/usr/bin/env python3
"""Usage: gnuradio_receiver.py MODE < samples.cf32 > packets.ts

Decodes DVB-T with the blocks of GNU Radio 3.10 (gr-dtv). MODE is written as by 'bench list modes',
such as 2k-64qam-2/3-1/32. The blocks, their order and their parameters are those of gr-dtv's own
example, dvbt_rx_8k.grc.
"""

import os
import sys
from dataclasses import dataclass

SYSTEM_PYTHON = "/usr/bin/python3"

try:
    from gnuradio import blocks, dtv, fft, gr
except ImportError as error:
    # Linux distributions install GNU Radio for their own Python only, which a virtual environment hides.
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit(f"{sys.executable} has no GNU Radio ({error}). Install it, or name the Python that has it.")


@dataclass
class Mode:
    """A DVB-T mode in gr-dtv's terms. The channel's width does not matter, since samples have no time."""

    scale: int  # 1 for 2K and 4 for 8K
    transmission: object
    modulation: object
    code_rate: object
    guard: object
    guard_divisor: int

    @staticmethod
    def parse(name):
        size, modulation, code_rate, guard = name.lower().split("-")[:4]
        return Mode(
            scale={"2k": 1, "8k": 4}[size],
            transmission=getattr(dtv, f"T{size}"),
            modulation=getattr(dtv, f"MOD_{modulation.upper()}"),
            code_rate=getattr(dtv, "C" + code_rate.replace("/", "_")),
            guard=getattr(dtv, "GI_" + guard.replace("/", "_")),
            guard_divisor=int(guard.split("/")[1]),
        )


def in_smallest_steps(block):
    """Some blocks give other bytes when they are handed more at once, so that no two runs would agree."""
    block.set_max_noutput_items(block.output_multiple())
    return block


def demodulator(mode):
    """From samples to the coded bits of each cell."""
    points, carriers, cells = 2048 * mode.scale, 1704 * mode.scale + 1, 1512 * mode.scale
    assumed_snr_db = 30.0
    yield in_smallest_steps(dtv.dvbt_ofdm_sym_acquisition(1, points, carriers, points // mode.guard_divisor, assumed_snr_db))
    yield fft.fft_vcc(points, forward=True, window=[], shift=True)
    yield in_smallest_steps(dtv.dvbt_demod_reference_signals(
        gr.sizeof_gr_complex, points, cells, mode.modulation, dtv.NH, mode.code_rate, mode.code_rate, mode.guard, mode.transmission, 0, 0))
    yield dtv.dvbt_demap(cells, mode.modulation, dtv.NH, mode.transmission, 1.0)
    yield dtv.dvbt_symbol_inner_interleaver(cells, mode.transmission, 0)
    yield dtv.dvbt_bit_inner_deinterleaver(cells, mode.modulation, dtv.NH, mode.transmission)
    yield blocks.vector_to_stream(gr.sizeof_char, cells)


def decoder(mode):
    """From coded bits to transport packets. A packet that cannot be repaired comes out wrong, with no flag."""
    viterbi = dtv.dvbt_viterbi_decoder(mode.modulation, dtv.NH, mode.code_rate, 768)
    # This block tags each new lock itself. If the tag from upstream is passed on as well, it comes late,
    # and the output turns to rubbish some time after every relock.
    viterbi.set_tag_propagation_policy(gr.TPP_DONT)
    yield in_smallest_steps(viterbi)
    yield in_smallest_steps(dtv.dvbt_convolutional_deinterleaver(136, 12, 17))
    yield dtv.dvbt_reed_solomon_dec(2, 8, 0x11D, 255, 239, 8, 51, 8)
    yield in_smallest_steps(dtv.dvbt_energy_descramble(8))


def main():
    try:
        (name,) = sys.argv[1:]
        mode = Mode.parse(name)
    except (ValueError, KeyError, AttributeError, IndexError):
        sys.exit(__doc__)

    # GNU Radio logs to standard output, where only packets may go.
    gr.logging().set_default_level(gr.log_levels.off)
    if sys.platform == "win32":
        import msvcrt
        for stream in (sys.stdin, sys.stdout):
            msvcrt.setmode(stream.fileno(), os.O_BINARY)

    samples = blocks.file_descriptor_source(gr.sizeof_gr_complex, sys.stdin.fileno())
    packets = blocks.file_descriptor_sink(gr.sizeof_char, sys.stdout.fileno())
    receiver = gr.top_block()
    receiver.connect(samples, *demodulator(mode), *decoder(mode), packets)
    receiver.run()


if __name__ == "__main__":
    main()
