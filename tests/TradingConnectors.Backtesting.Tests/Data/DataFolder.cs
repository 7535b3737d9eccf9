using System.IO.Compression;
using System.Text;
using K4os.Compression.LZ4.Streams;
using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>A temporary folder to write market data into and read it from.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public string Path => _folder.PathOf("");

    public static byte[] Gzip(string text) => Pack(text, output => new GZipStream(output, CompressionLevel.Optimal));

    public static byte[] Lz4(string text) => Pack(text, output => LZ4Stream.Encode(output));

    public static byte[] Zip(string text, params string[] names)
    {
        using var output = new MemoryStream();
        using (var archive = new ZipArchive(output, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return output.ToArray();
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        var path = _folder.PathOf(name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }

    public MarketDataSource Open(MarketFileOptions? options = null) => MarketFiles.Open([Path], options ?? new MarketFileOptions());

    /// <summary>The folder's events, each as a line of <see cref="EventText"/>.</summary>
    public string[] Events(MarketFileOptions? options = null) => [.. Open(options).Read().Select(EventText.Of)];

    public MarketDataException AssertRefused(long? line, string cause, MarketFileOptions? options = null)
    {
        var refusal = Assert.Throws<MarketDataException>(() => Events(options));
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(line, refusal.Line);
        Assert.StartsWith(Path, refusal.Message);
        Assert.DoesNotContain(refusal.Message, char.IsControl);
        return refusal;
    }

    public void Dispose() => _folder.Dispose();

    private static byte[] Pack(string text, Func<Stream, Stream> compress)
    {
        using var output = new MemoryStream();
        using (var packed = compress(output))
        {
            packed.Write(Encoding.UTF8.GetBytes(text));
        }

        return output.ToArray();
    }
}
