package dev.preheat.engine.cuda.internal;

import dev.preheat.engine.Contraction;
import dev.preheat.engine.Covariance;
import dev.preheat.engine.Inputs;
import dev.preheat.engine.Op;
import dev.preheat.engine.internal.Backend;
import dev.preheat.engine.internal.KernelSums;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every operation on one CUDA device. Only points, vectors and what the caller asks to copy cross to or from the host. */
final class CudaBackend implements Backend {
    private final Device device;

    CudaBackend(Device device) {
        this.device = device;
    }

    @Override
    public String description() {
        return device.description();
    }

    @Override
    public String identity() {
        return device.context().name;
    }

    @Override
    public long freeBytes() {
        return device.context().call(device.memory()::freeBytes);
    }

    @Override
    public long totalBytes() {
        return device.memory().totalBytes;
    }

    @Override
    public long factorBytes(int rows) {
        return Panels.bytes(rows, device.tuning().panelRows());
    }

    @Override
    public Dense zeros(int rows, int columns) {
        return CudaDense.create(device, rows, columns, Memory::zero);
    }

    @Override
    public Dense upload(int rows, int columns, double[] entries) {
        return CudaDense.create(device, rows, columns, out -> device.transfers().write(out, entries));
    }

    @Override
    public Dense allocate(int rows, int columns) {
        return CudaDense.create(device, rows, columns, out -> {});
    }

    @Override
    public Dense assemble(Covariance k, Inputs a, Inputs b) {
        return device.call(
                scratch -> CudaDense.create(device, a.size(), b.size(), covariance(scratch, k, a, b)::assemble));
    }

    @Override
    public Triangle factor(Covariance k, Inputs x, double[] noise) {
        return device.call(scratch -> {
            DeviceCovariance covariance = covariance(scratch, k, x, x);
            long variances = scratch.upload(noise);
            return CudaTriangle.factor(device, x.size(), band -> covariance.assembleLower(0, variances, band.whole()));
        });
    }

    @Override
    public Triangle factor(Dense symmetric, double jitter) {
        View k = CudaDense.view(symmetric);
        return CudaTriangle.factor(device, Math.toIntExact(k.rows()), band -> {
            device.kernels().copyLower(k.rows(band.offset(), band.rows()), band.whole(), band.offset());
            device.kernels().shiftDiagonal(band.diagonal(), jitter);
        });
    }

    @Override
    public Blocks factorBlocks(Covariance k, Inputs x, double[] noise, int[] sizes, @Nullable Dense explained) {
        View v = explained == null ? null : CudaDense.view(explained);
        return device.call(scratch -> {
            var source = new CudaBlocks.Source(covariance(scratch, k, x, x), scratch.upload(noise), v);
            return CudaBlocks.factor(device, source, sizes);
        });
    }

    @Override
    public Contraction contract(Covariance k, Inputs a, Inputs b, Dense weights) {
        return device.call(scratch -> covariance(scratch, k, a, b).contract(CudaDense.view(weights)));
    }

    @Override
    public void assemble(List<Term> terms, Inputs b) {
        device.run(scratch -> new DeviceTerms(device, scratch, onDevice(terms), b).assemble());
    }

    @Override
    public Dense assembleSum(List<Covariance> ks, Inputs a, Inputs b) {
        return device.call(scratch -> {
            View all = scratch.matrix(a.size(), (long) b.size() * ks.size());
            List<DeviceTerms.Term> terms = IntStream.range(0, ks.size())
                    .mapToObj(t -> new DeviceTerms.Term(ks.get(t), a, all.columns((long) t * b.size(), b.size())))
                    .toList();
            new DeviceTerms(device, scratch, terms, b).assemble();
            View flat = View.whole(all.address(), (long) a.size() * b.size(), ks.size());
            return CudaDense.create(
                    device, a.size(), b.size(), out -> device.kernels().rowSums(flat, out.address()));
        });
    }

    @Override
    public KernelSums sums(List<Term> terms, Inputs b, boolean withGradients) {
        KernelSums sums = device.call(scratch -> new DeviceTerms(device, scratch, onDevice(terms), b).sums());
        return withGradients ? sums : new KernelSums(sums.values(), new double[0]);
    }

    @Override
    public void solveEach(List<Dense> lowers, Op op, List<Dense> bs) {
        device.run(scratch -> Batches.each(
                List.of(views(lowers), views(bs)),
                device.tuning().batchCount(),
                scratch,
                batch -> device.blas().solve(batch.get(0), op, batch.get(1))));
    }

    @Override
    public void addProducts(double alpha, List<Dense> as, List<Dense> bs, List<Dense> cs) {
        device.run(scratch -> Batches.each(
                List.of(views(as), views(bs), views(cs)),
                device.tuning().batchCount(),
                scratch,
                batch -> device.blas().addProducts(batch.get(2), alpha, batch.get(0), batch.get(1))));
    }

    @Override
    public double[] logKnowledgeGradient(double[] intercepts, Dense slopes, double[] scales, @Nullable OwnLines own) {
        View b = CudaDense.view(slopes);
        return device.call(scratch -> Epigraph.logKnowledgeGradient(device, scratch, intercepts, b, scales, own));
    }

    @Override
    public void close() {
        device.close();
    }

    private static List<View> views(List<Dense> matrices) {
        return matrices.stream().map(CudaDense::view).toList();
    }

    private static List<DeviceTerms.Term> onDevice(List<Term> terms) {
        return terms.stream()
                .map(term -> new DeviceTerms.Term(term.k(), term.points(), CudaDense.view(term.matrix())))
                .toList();
    }

    private DeviceCovariance covariance(Scratch scratch, Covariance k, Inputs a, Inputs b) {
        return new DeviceCovariance(device, scratch, k, a, b);
    }
}
