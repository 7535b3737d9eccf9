using System.CommandLine;
using System.Globalization;
using System.Text;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli;

/// <summary><c>tconn sandbox</c>: runs a <see cref="SandboxServer"/> until it is told to stop.</summary>
internal sealed class SandboxCommand : Command
{
    private readonly Option<string> _port = Number("--port", "The port on 127.0.0.1. The default, 0, picks a free one.");
    private readonly Option<string> _grpcPort = Number("--grpc-port", "The port of the dYdX node's gRPC service. The default, 0, picks a free one.");
    private readonly Option<string> _state = new("--state") { HelpName = "FILE", Description = "A file that keeps both exchanges' state across a restart." };
    private readonly Option<string> _config = new("--config") { HelpName = "FILE", Description = "A JSON file of markets, accounts, fees and faults." };
    private readonly Option<string> _seed = Number("--seed", "The seed of the simulated market and of the faults.");
    private readonly Option<string> _blockMs = Number("--block-ms", "The milliseconds between blocks; 250 by default.");
    private readonly Option<bool> _noMarket = new("--no-market") { Description = "Start with empty books and still prices." };
    private readonly Option<bool> _noLimits = new("--no-limits") { Description = "Apply no rate limits." };
    private readonly Option<string> _faults = new("--faults") { HelpName = "none|mild|harsh", Description = "The faults to inject on both exchanges; none by default." };
    private readonly Option<bool> _json = new("--json") { Description = "Once ready, print the addresses and accounts as one line of JSON, and nothing else." };

    public SandboxCommand(Stream output, TextWriter errors)
        : base("sandbox", "Run a local exchange that real clients can trade on, until Ctrl+C.")
    {
        Array.ForEach<Option>([_port, _grpcPort, _config, _state, _seed, _blockMs, _noMarket, _noLimits, _faults, _json], Add);
        SetAction((parsed, _) => RunAsync(ReadOptions(parsed), parsed.GetValue(_json), output, errors));
    }

    // Numbers are read as text, so that their errors name the rule.
    private static Option<string> Number(string name, string description) => new(name) { HelpName = "N", Description = description };

    private static int? ReadNumber(ParseResult parsed, Option<string> option, int least, int most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new CommandException(FormattableString.Invariant($"{option.Name} takes a whole number from {least} to {most}, not {UserText.Quote(text)}."));
    }

    private static FaultProfile ReadProfile(string name) =>
        SandboxConfig.Profiles.Find(name, _ => new($"--faults takes none, mild or harsh, not {UserText.Quote(name)}."));

    private static async Task RunAsync(SandboxOptions options, bool isJson, Stream output, TextWriter errors)
    {
        using var stop = new StopSignal();
        try
        {
            await using var server = await SandboxServer.StartAsync(options);
            output.Write(Encoding.UTF8.GetBytes((isJson ? server.InfoJson : SandboxBanner.Of(server, options)) + "\n"));
            await WatchAsync(server, stop.Received, errors);
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or ArgumentException)
        {
            throw new CommandException(failure.Message);
        }
    }

    // The server goes on when it cannot save, and its user must not find that out only after a crash.
    private static async Task WatchAsync(SandboxServer server, Task stopped, TextWriter errors)
    {
        var wasFailing = false;
        while (await Task.WhenAny(stopped, Task.Delay(TimeSpan.FromSeconds(1))) != stopped)
        {
            var failure = server.SaveFailure;
            if (failure is not null && !wasFailing)
            {
                await errors.WriteLineAsync(UserText.Escape(failure.Message));
            }

            wasFailing = failure is not null;
        }
    }

    private SandboxOptions ReadOptions(ParseResult parsed)
    {
        var options = parsed.GetValue(_config) is { } path ? SandboxConfig.Read(InputFile.Read(path)) : new();
        options.Port = ReadNumber(parsed, _port, 0, ushort.MaxValue) ?? options.Port;
        options.Dydx.GrpcPort = ReadNumber(parsed, _grpcPort, 0, ushort.MaxValue) ?? options.Dydx.GrpcPort;
        options.StateFile = parsed.GetValue(_state);
        options.Seed = ReadNumber(parsed, _seed, int.MinValue, int.MaxValue) ?? options.Seed;
        options.BlockInterval = ReadNumber(parsed, _blockMs, 1, 3_600_000) is { } interval ? TimeSpan.FromMilliseconds(interval) : options.BlockInterval;
        options.Faults = parsed.GetValue(_faults) is { } faults ? ReadProfile(faults) : options.Faults;
        options.SimulatedMarket = !parsed.GetValue(_noMarket);
        options.RateLimits = !parsed.GetValue(_noLimits);
        return options;
    }
}
