using System.Diagnostics;
using System.Text.Json;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Supervision;

/// <summary>One life of a bot, seen from outside.</summary>
internal sealed class BotProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _complaints;

    public BotProcess(BotSetup setup)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _process = Process.Start(new ProcessStartInfo(host, [typeof(BotProgram).Assembly.Location, BotProgram.Command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A life is too short to earn back the compiling of its hot methods a second time.
            Environment = { ["DOTNET_TC_CallCounting"] = "0" },
        })!;
        _complaints = _process.StandardError.ReadToEndAsync();
        Tell(JsonSerializer.Serialize(setup));
    }

    public bool WasKilled { get; private set; }

    /// <summary>Hands over each line, and returns what went wrong in the process, if anything did.</summary>
    public async Task<string?> ListenAsync(Action<string, string> hear)
    {
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            var parts = line.Split(' ', 2);
            hear(parts[0], parts[^1]);
        }

        await _process.WaitForExitAsync();
        var complaints = await _complaints;
        return complaints == "" && (WasKilled || _process.ExitCode == 0) ? null : $"The bot ended with exit code {_process.ExitCode}. {complaints}";
    }

    public void Tell(string line) => Write(input => input.WriteLine(line));

    public void AskToEnd() => Write(input => input.Close());

    /// <summary>On Unix this is SIGKILL.</summary>
    public void Kill()
    {
        WasKilled = true;
        _process.Kill();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Write(Action<StreamWriter> write)
    {
        try
        {
            write(_process.StandardInput);
        }
        catch (IOException)
        {
            // It has ended, which its listener finds out.
        }
    }
}
