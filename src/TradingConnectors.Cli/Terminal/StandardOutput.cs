using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;

namespace TradingConnectors.Cli;

/// <summary>Standard output without a buffer, whose failures are ones that <see cref="Tool"/> reports.</summary>
internal sealed class StandardOutput(Stream target) : Stream
{
    private const int Descriptor = 1;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static StandardOutput Open() => new(OpenPipe() ?? Console.OpenStandardOutput());

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (target is PipeStream { IsConnected: false })
        {
            throw new OutputClosedException();
        }

        try
        {
            target.Write(buffer);
        }
        catch (IOException) when (target is PipeStream)
        {
            throw new OutputClosedException();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"Standard output cannot be written: {failure.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // The console's own stream hides a broken pipe, so a command would go on working for nobody.
    private static AnonymousPipeClientStream? OpenPipe()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return null;
        }

        try
        {
            return new(PipeDirection.Out, new SafePipeHandle(Descriptor, ownsHandle: false));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
