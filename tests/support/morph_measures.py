"""How far a morph has come, and whether it dips. Sounds have a column for each channel."""

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import welch


def as_shares(levels):
    return levels - 10 * np.log10(np.sum(10 ** (levels / 10)))


def harmonic_shares(samples, rate, pitch):
    """Of the first ten harmonics in their joint power, in dB, over the whole sound."""
    hertz, powers = welch(samples, rate, nperseg=min(len(samples), round(12 * rate / pitch)), nfft=32768, axis=0)
    return as_shares(10 * np.log10([powers[abs(hertz - k * pitch) < 0.4 * pitch].sum() + 1e-14 for k in range(1, 11)]))


def dip_of(morph, first, second, rate, pitch):
    """The most by which its level over 50 ms lies under both ends', where each is within 40 dB of its peak."""
    length = round(np.ceil(0.05 * pitch) * rate / pitch)
    level, *ends = (10 * np.log10(abs(uniform_filter1d((sound**2).mean(axis=1), length)) + 1e-14) for sound in (morph, first, second))
    heard = np.all([end > end.max() - 40 for end in ends], axis=0)
    return np.max(np.minimum(*ends) - level, where=heard, initial=0)
