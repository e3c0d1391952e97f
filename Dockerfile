FROM python:3.13-slim AS build
RUN python -m venv /opt/timetabling
WORKDIR /source
COPY requirements.txt .
RUN /opt/timetabling/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/timetabling/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home timetabling && install --directory --owner timetabling /data
COPY --from=build /opt/timetabling /opt/timetabling
ENV PATH=/opt/timetabling/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    TIMETABLING_DATA_DIR=/data \
    TIMETABLING_URL=http://localhost:8000
USER timetabling
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["timetabling", "serve", "--host", "0.0.0.0", "--port", "8000"]
