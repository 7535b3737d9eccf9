using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace TradingConnectors.Cli.Tests;

/// <summary>What one run of the tool printed and ended with.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Errors)
{
    public JsonElement[] Lines => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    /// <summary>Runs it inside the test's process.</summary>
    public static async Task<ToolRun> OfAsync(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var exitCode = await Tool.RunAsync(arguments, output, errors);
        return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), errors.ToString().TrimEnd());
    }

    public static ProcessStartInfo AsProcess(string[] arguments) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "tconn.dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = "sv_SE.UTF-8" },
        };

    public static async Task<ToolRun> ReplayAsync(string scenario, params string[] options)
    {
        var path = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(path, scenario);
            return await OfAsync(["replay", path, .. options]);
        }
        finally
        {
            File.Delete(path);
        }
    }

    public void AssertRefused(string words)
    {
        Assert.Equal((1, ""), (ExitCode, Output));
        Assert.Contains(words, Errors);
        Assert.DoesNotContain(Errors, char.IsControl);
    }
}
