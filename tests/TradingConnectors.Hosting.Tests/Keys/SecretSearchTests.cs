using System.Text;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hosting.Tests;

public sealed class SecretSearchTests
{
    private const string Key = "7fc4f1a2b39d8e7f60514233241506f7e8d9cabbac9d8e7ffbff423324150617";
    private const string Phrase = "legal winner thank year wave sausage worth useful legal winner thank yellow";

    private static readonly SecretSearch Search = new($"0x{Key}", Phrase);
    private static readonly byte[] Raw = Convert.FromHexString(Key);

    [Fact]
    public void A_planted_key_is_found_in_every_form()
    {
        Assert.Equal(["hex"], Search.In($"key=0x{Key}"));
        Assert.Equal(["hex"], Search.In(Key[20..40].ToUpperInvariant()));
        Assert.Equal(["hex"], Search.In(BitConverter.ToString(Raw)));
        Assert.Equal(["hex"], Search.In(Encoding.Unicode.GetBytes(Key)));
        Assert.Equal(["raw"], Search.In([1, 2, .. Raw, 3]));
        Assert.All(Enumerable.Range(0, 3), offset => Assert.Equal(["base64"], Search.In(Convert.ToBase64String([.. new byte[offset], .. Raw, 1]))));
        Assert.Equal(["base64"], Search.In(Convert.ToBase64String(Encoding.UTF8.GetBytes($"0x{Key}"))));
    }

    [Fact]
    public void A_planted_phrase_is_found_in_every_form()
    {
        Assert.Equal(["words"], Search.In("['Wave', 'Sausage',\n 'Worth']"));
        Assert.Equal(["base64"], Search.In(Convert.ToBase64String(Encoding.UTF8.GetBytes($"m={Phrase}"))));
        Assert.Empty(Search.In("A legal wave of useful orders at 0x7fc4f1a2."));
    }

    [Fact]
    public void A_key_that_is_planted_deep_in_a_trace_log_or_an_object_is_found()
    {
        using var log = new LogRecorder();
        var error = new IOException("outer", new FormatException(Key));

        log.Log(LogLevel.Trace, default, "", error, (_, _) => "nothing");

        Assert.Equal(["hex"], Search.In(log.Text));
        Assert.Equal(["words"], Search.In(Printouts.Of(new List<OrderRequest> { new() { TradingPair = "", Side = Side.Buy, Amount = 1, Tag = Phrase } })));
    }
}
