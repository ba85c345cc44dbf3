using System.Globalization;
using Bench.Core;
using CsCheck;

namespace Bench.Visa.Tests;

public sealed class ResourceNameTests
{
    [Theory]
    [InlineData("tcpip0::192.0.2.1::5025::socket", ResourceKind.Socket, "TCPIP::192.0.2.1::5025::SOCKET")]
    [InlineData("TCPIP::192.000.002.010::5025::SOCKET", ResourceKind.Socket, "TCPIP::192.0.2.10::5025::SOCKET")]
    [InlineData(" TCPIP::[2001:DB8:0::1]::5025::SOCKET ", ResourceKind.Socket, "TCPIP::[2001:db8::1]::5025::SOCKET")]
    [InlineData("TCPIP::SFU-Lab", ResourceKind.Vxi11, "TCPIP::sfu-lab::inst0::INSTR")]
    [InlineData("TCPIP1::sfu::INST0::instr", ResourceKind.Vxi11, "TCPIP::sfu::inst0::INSTR")]
    [InlineData("TCPIP::gate::gpib0,5::INSTR", ResourceKind.Vxi11, "TCPIP::gate::gpib0,5::INSTR")]
    [InlineData("TCPIP::sfu,1024::INSTR", ResourceKind.Vxi11, "TCPIP::sfu,1024::inst0::INSTR")]
    [InlineData("TCPIP::nrp::HISLIP0,4880", ResourceKind.Hislip, "TCPIP::nrp::hislip0::INSTR")]
    [InlineData("TCPIP::nrp::hislip1,4881::INSTR", ResourceKind.Hislip, "TCPIP::nrp::hislip1,4881::INSTR")]
    [InlineData("asrl3", ResourceKind.Serial, "ASRL3::INSTR")]
    [InlineData("com3", ResourceKind.Serial, "ASRL3::INSTR")]
    [InlineData("ASRLCOM3::INSTR", ResourceKind.Serial, "ASRL3::INSTR")]
    [InlineData("asrl/dev/ttyUSB0::instr", ResourceKind.Serial, "ASRL/dev/ttyUSB0::INSTR")]
    [InlineData("PRLGX-TCPIP0::Box,1234::07", ResourceKind.Prologix, "PRLGX-TCPIP::box::7::INSTR")]
    [InlineData("prlgx-asrl::com4::7::2::INSTR", ResourceKind.Prologix, "PRLGX-ASRL::COM4::7::2::INSTR")]
    [InlineData("gpib::27", ResourceKind.Vendor, "GPIB0::27::INSTR")]
    [InlineData("GPIB1::27::3::INSTR", ResourceKind.Vendor, "GPIB1::27::3::INSTR")]
    [InlineData("USB0::2733::0xe2::10a::0::INSTR", ResourceKind.Vendor, "USB::0x0AAD::0x00E2::10A::INSTR")]
    [InlineData("TCPIP::@nrp::hislip0::INSTR", ResourceKind.Vendor, "TCPIP::@NRP::HISLIP0::INSTR")]
    [InlineData("mini_circuits", ResourceKind.Vendor, "MINI_CIRCUITS")]
    [InlineData("sim::Receiver", ResourceKind.Simulated, "SIM::receiver")]
    public void A_name_has_one_canonical_spelling_even_in_Turkish(string text, ResourceKind kind, string canonical)
    {
        CultureInfo.CurrentCulture = new("tr-TR");
        var name = ResourceName.Parse(text);

        Assert.Equal((kind, canonical, text.Trim()), (name.Kind, name.ToString(), name.Text));
        Assert.Single(new HashSet<ResourceName> { name, ResourceName.Parse(canonical) });
    }

    [Theory]
    [InlineData("GPIB0::27::INSTR", "GPIB1::27::INSTR")]
    [InlineData("TCPIP::a::inst0::INSTR", "TCPIP::a::inst1::INSTR")]
    [InlineData("ASRL/dev/ttyS0", "ASRL/dev/ttys0")]
    [InlineData("PRLGX-ASRL::COM3::1", "PRLGX-ASRL::COM3::2")]
    public void Different_instruments_differ(string one, string other) =>
        Assert.NotEqual(ResourceName.Parse(one), ResourceName.Parse(other));

    [Theory]
    [InlineData("", "1 to 255 printable")]
    [InlineData("GPIB::1\n*RST", "1 to 255 printable")]
    [InlineData("192.0.2.1", "names no interface")]
    [InlineData("192.0.2.1:5025", "TCPIP::host::5025::SOCKET")]
    [InlineData("/dev/ttyUSB0", "ASRL/dev/ttyUSB0::INSTR")]
    [InlineData("TCIP::sfu::INSTR", "Did you mean 'TCPIP'")]
    [InlineData("TCPIP::sfu::5025", "must be followed by ::SOCKET")]
    [InlineData("TCPIP::sfu::5025::INSTR", "must be followed by ::SOCKET")]
    [InlineData("TCPIP::sfu::SOCKET", "needs a host and a port")]
    [InlineData("TCPIP::sfu::5025::SOKET", "neither SOCKET nor INSTR")]
    [InlineData("TCPIP::sfu::65536::SOCKET", "port from 1 to 65535")]
    [InlineData("TCPIP::192.0.2::INSTR", "not a whole IP address")]
    [InlineData("TCPIP::192.0.2.256::INSTR", "from 0 to 255")]
    [InlineData("TCPIP::::INSTR", "empty")]
    [InlineData("GPIB0::31::INSTR", "from 0 to 30")]
    [InlineData("USB::0x0AAD::INSTR", "a maker, a model and a serial number")]
    [InlineData("PRLGX-TCPIP::box::1234::INTFC", "PRLGX-TCPIP::host::27::INSTR")]
    [InlineData("ASRL::INSTR", "one serial port")]
    [InlineData("SIM::a::b", "SIM::name")]
    public void A_bad_name_is_told_why(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ResourceName.Parse(text)).Message);

    [Fact]
    public void Any_text_gives_our_error_or_a_name_whose_canonical_form_means_the_same()
    {
        var head = Gen.OneOf("TCPIP", "tcpip0", "GPIB", "USB1", "ASRL", "ASRL3", "ASRL/", "PRLGX-TCPIP", "PRLGX-ASRL", "SIM", "COM", "");
        var token = Gen.OneOf(
            "::", "::", "::", "::", "::INSTR", "::SOCKET", "::7", "::h", "hislip0", "inst0", "0x1F", "1", "007", "99999999999", ",", ".",
            "[", "]", "[::1]", "1.2.3.4", "@", ":", " ", "/dev/a", "COM3", "-", "%");
        var plausible = Gen.Select(head, token.Array[0, 6], (first, rest) => first + string.Concat(rest));
        var accepted = 0;

        Gen.OneOf(plausible, plausible, plausible, Gen.String).Seeded().Sample(
            text =>
            {
                ResourceName name;
                try
                {
                    name = ResourceName.Parse(text);
                }
                catch (InputException)
                {
                    return;
                }

                accepted++;
                var again = ResourceName.Parse(name.ToString());
                Assert.Equal(
                    (name, name.Kind, name.Host, name.Port, name.Device), (again, again.Kind, again.Host, again.Port, again.Device));
            },
            iter: 20_000,
            threads: 1);

        Assert.InRange(accepted, 500, 19_500);
    }
}
