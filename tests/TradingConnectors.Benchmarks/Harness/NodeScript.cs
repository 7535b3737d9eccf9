using System.Diagnostics;
using System.Text.Json;
using TradingConnectors.Testing;

namespace TradingConnectors.Benchmarks;

/// <summary>
/// A script of <c>tests/clients/benchmarks</c> that answers each line of JSON with one. It stays alive between rounds,
/// so its compiled code stays warm, and it times itself, so the pipe does not count.
/// </summary>
internal sealed class NodeScript : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly string _name;
    private readonly Process _process;
    private readonly Task<string> _errors;

    private NodeScript(string name, string[] arguments)
    {
        _name = name;
        _process = NodeClients.Start([Path.Combine("benchmarks", name), .. arguments]);
        _errors = _process.StandardError.ReadToEndAsync();
    }

    /// <exception cref="NotInstalledException">Node or one of the packages is absent.</exception>
    public static Task<NodeScript> StartAsync(string name, params string[] packages) => StartAsync(name, arguments: [], packages);

    /// <summary>Starts a script that points its client at a sandbox.</summary>
    public static Task<NodeScript> StartAsync(Uri sandbox, string name, params string[] packages) => StartAsync(name, [sandbox.ToString()], packages);

    /// <summary>Property names are in camel case on the script's side.</summary>
    public async Task<TAnswer> AskAsync<TAnswer>(object request)
    {
        var answer = await ExchangeAsync(JsonSerializer.Serialize(request, JsonSerializerOptions.Web));
        return JsonSerializer.Deserialize<TAnswer>(answer ?? throw new CaseFailedException($"{_name} failed: {await _errors}"), JsonSerializerOptions.Web)!;
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private static async Task<NodeScript> StartAsync(string name, string[] arguments, string[] packages) =>
        await NodeClients.FindMissingAsync(packages) is { } missing ? throw new NotInstalledException(missing) : new(name, arguments);

    /// <summary>Null if the script has ended.</summary>
    private async Task<string?> ExchangeAsync(string line)
    {
        try
        {
            await _process.StandardInput.WriteLineAsync(line);
            return await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience);
        }
        catch (IOException)
        {
            return null;
        }
        catch (TimeoutException)
        {
            throw new CaseFailedException($"{_name} gave no answer within {Patience.Minutes} minutes.");
        }
    }
}
