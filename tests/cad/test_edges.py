"""Edges that the kernel can measure."""

import pytest

import gearcad
from gearcad import cad


def test_the_kernel_finds_the_volume_of_a_rotor_whose_lobe_is_one_long_curve():
    pump = gearcad.LobePump(lobes=4, center_distance=35.08, clearance=0.137, profile="cycloid")
    rotor = pump.assemble().parts["rotor"]
    solid = cad.solid(rotor)
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(rotor.polygon(2e-5).area * rotor.width, rel=1e-4)
