// An SDR for the tests, as a SoapySDR module. It takes 12-bit samples in CS16, as a bladeRF does. Its arguments:
//   out=FILE      gets the samples as floats. A FIFO lets its reader set the pace; with no file the clock does
//   log=FILE      gets a line for each call that matters to safety
//   most=N        no write takes more than N samples, and every seventh write times out
//   underflow=N   after every N samples, 20,000 are lost, 30,000 zeros go out, and an underflow is reported
//   status=none   readStreamStatus is not supported
//   fail=N        every write fails after N samples
//   rate=HZ       the only sample rate that it has
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <thread>

class Double : public SoapySDR::Device
{
    SoapySDR::Kwargs args;
    FILE *out = nullptr;
    double rate = 0, frequency = 0, gain = 40;
    size_t written = 0, sinceUnderflow = 0, writes = 0, toLose = 0;
    bool underflowed = false;

    size_t number(const char *key) const { return args.count(key) ? std::stoull(args.at(key)) : 0; }

    void log(const std::string &line) const
    {
        if (args.count("log")) std::ofstream(args.at("log"), std::ios::app) << line << "\n";
    }

    void send(const std::vector<float> &values)
    {
        if (out) fwrite(values.data(), sizeof(float), values.size(), out);
        else std::this_thread::sleep_for(std::chrono::duration<double>(values.size() / 2 / rate));
    }

public:
    explicit Double(const SoapySDR::Kwargs &args) : args(args) {}
    ~Double() override { log("unmake"); }

    std::string getHardwareKey() const override { return "Double"; }
    void setSampleRate(int, size_t, double value) override { rate = number("rate") ? number("rate") : (long)value; }
    double getSampleRate(int, size_t) const override { return rate; }
    void setBandwidth(int, size_t, double value) override { log("bandwidth " + std::to_string((long)value)); }
    void setFrequency(int, size_t, double value, const SoapySDR::Kwargs &) override { frequency = value; }
    double getFrequency(int, size_t) const override { return frequency; }
    void setGain(int, size_t, double value) override { log("gain " + std::to_string((int)(gain = value))); }
    double getGain(int, size_t) const override { return gain; }
    SoapySDR::Range getGainRange(int, size_t) const override { return {-5, 60, 1}; }

    std::string getNativeStreamFormat(int, size_t, double &fullScale) const override
    {
        fullScale = 2048;
        return "CS16";
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &, const SoapySDR::Kwargs &) override
    {
        if (direction != SOAPY_SDR_TX || format != "CS16") throw std::runtime_error("only CS16 is sent");
        if (args.count("out")) out = fopen(args.at("out").c_str(), "we");
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    void closeStream(SoapySDR::Stream *) override
    {
        if (out) fclose(out);
        out = nullptr;
    }

    int activateStream(SoapySDR::Stream *, int, long long, size_t) override { return log("activate"), 0; }
    int deactivateStream(SoapySDR::Stream *, int, long long) override { return log("deactivate"), 0; }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &, long long, long) override
    {
        if (number("fail") && written >= number("fail")) throw std::runtime_error("the cable is out");
        if (number("most") && ++writes % 7 == 0) return SOAPY_SDR_TIMEOUT;
        if (number("most")) count = std::min(count, number("most"));
        if (number("underflow") && sinceUnderflow >= number("underflow"))
        {
            send(std::vector<float>(2 * 30000));
            sinceUnderflow = 0;
            toLose = 20000;
            underflowed = true;
        }

        size_t lost = std::min(toLose, count);
        auto samples = static_cast<const int16_t *>(buffers[0]);
        std::vector<float> values(2 * (count - lost));
        for (size_t i = 0; i < values.size(); i++) values[i] = (int16_t)(samples[2 * lost + i] * 16) / 32768.0f;
        send(values);
        toLose -= lost;
        written += count;
        sinceUnderflow += count;
        return count;
    }

    int readStreamStatus(SoapySDR::Stream *, size_t &, int &, long long &, long) override
    {
        if (args.count("status")) return SOAPY_SDR_NOT_SUPPORTED;
        bool news = underflowed;
        underflowed = false;
        return news ? SOAPY_SDR_UNDERFLOW : SOAPY_SDR_TIMEOUT;
    }
};

static SoapySDR::Registry registered(
    "double",
    [](const SoapySDR::Kwargs &args) { return SoapySDR::KwargsList{args}; },
    [](const SoapySDR::Kwargs &args) -> SoapySDR::Device * { return new Double(args); },
    SOAPY_SDR_ABI_VERSION);
